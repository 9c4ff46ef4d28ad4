//! Periodic torsions: E = Σ k(1 + cos(nφ − φ₀)), kept as one series for each four atoms.

use indexmap::IndexMap;

use super::dihedral::Dihedral;
use super::distances::{Distances, place};
use crate::native::real::{Param, Real};
use crate::native::vector3::Vector3;

/// Chebyshev's polynomials, lowest power first: cos nφ in powers of cos φ, from n = 0.
const CHEBYSHEV: [[f64; 7]; 7] = [
    [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    [0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    [-1.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0],
    [0.0, -3.0, 0.0, 4.0, 0.0, 0.0, 0.0],
    [1.0, 0.0, -8.0, 0.0, 8.0, 0.0, 0.0],
    [0.0, 5.0, 0.0, -20.0, 0.0, 16.0, 0.0],
    [-1.0, 0.0, 18.0, 0.0, -48.0, 0.0, 32.0],
];

#[derive(Clone, Debug, Default)]
pub(in crate::native) struct Torsions {
    /// Terms that are even in φ are a polynomial in cos φ, and so need only distances.
    even: IndexMap<[usize; 4], Even>,
    /// The other terms have coefficients of cos nφ and sin nφ, from n = 0.
    general: IndexMap<[usize; 4], Vec<[Param; 2]>>,
}

#[derive(Clone, Debug)]
struct Even {
    /// The pairs 01, 12, 23, 02, 13 and 03 of the four atoms.
    pairs: [usize; 6],
    powers: [Param; 7],
    /// Most have no periodicity above 3.
    is_cubic: bool,
}

impl Torsions {
    pub(in crate::native) fn insert(
        &mut self,
        atoms: [usize; 4],
        periodicity: usize,
        phase: f64,
        height: f64,
    ) {
        let (sin, cos) = libm::sincos(phase);
        if height == 0.0 {
            return;
        }
        if let Some(powers) = CHEBYSHEV.get(periodicity).filter(|_| sin.abs() < 1e-12) {
            let [i, j, k, l] = atoms;
            let pairs = [[i, j], [j, k], [k, l], [i, k], [j, l], [i, l]].map(place);
            let even = self.even.entry(atoms).or_insert(Even {
                pairs,
                powers: Default::default(),
                is_cubic: true,
            });
            even.is_cubic &= periodicity <= 3;
            even.powers[0] += height;
            even.powers.iter_mut().zip(powers).for_each(|(sum, own)| *sum += height * cos * own);
        } else {
            self.insert_wave(atoms, 0, [height, 0.0]);
            self.insert_wave(atoms, periodicity, [height * cos, height * sin]);
        }
    }

    /// Adds a·cos nφ + b·sin nφ.
    pub(in crate::native) fn insert_wave(&mut self, atoms: [usize; 4], n: usize, [a, b]: [f64; 2]) {
        let series = self.general.entry(atoms).or_default();
        series.resize(series.len().max(n + 1), Default::default());
        series[n][0] += a;
        series[n][1] += b;
    }

    /// Takes out the torsions whose atoms are `chosen`.
    pub(in crate::native) fn take(&mut self, chosen: impl Fn(&[usize; 4]) -> bool) -> Self {
        Self {
            even: self.even.extract_if(.., |atoms, _| chosen(atoms)).collect(),
            general: self.general.extract_if(.., |atoms, _| chosen(atoms)).collect(),
        }
    }

    /// With the bonds a, b and c, cos φ = (a×b)·(b×c)/(|a×b||b×c|). Lagrange's identity writes each
    /// factor in the bonds' dot products, and the law of cosines writes those in the distances.
    #[inline(always)]
    pub(super) fn add_even<R: Real>(&self, distances: &mut Distances<R>, factor: R) -> R {
        let Distances { squared, radial, .. } = distances;
        let zero = factor.zero();
        let (mut energy, doubled) = (zero, factor + factor);
        for &Even { pairs: [a, b, c, a_b, b_c, a_b_c], ref powers, is_cubic } in self.even.values()
        {
            // Each is twice its dot product.
            let [aa, bb, cc] =
                [squared[a] + squared[a], squared[b] + squared[b], squared[c] + squared[c]];
            let ab = squared[a_b] - (squared[a] + squared[b]);
            let bc = squared[b_c] - (squared[b] + squared[c]);
            let ac = (squared[a_b_c] + squared[b]) - (squared[a_b] + squared[b_c]);
            let (first, last) = (aa.mul_sub(bb, ab * ab), bb.mul_sub(cc, bc * bc));
            let per_both = (first * last).recip();
            let scale = per_both.sqrt();
            let cos = ab.mul_sub(bc, ac * bb) * scale;

            let [value, slope] = match powers.split_first_chunk::<4>() {
                Some((cubic, _)) if is_cubic => value_and_slope(cos, cubic),
                _ => value_and_slope(cos, powers),
            };
            energy += value;

            // These are 2·dE by the numerator, and −4·dE by each factor under the root.
            let twice = slope * doubled;
            let over_both = twice * cos * per_both;
            let (by_top, by_first, by_last) = (twice * scale, over_both * last, over_both * first);
            let by_ab = by_top.mul_add(bc, by_first * ab);
            let by_bc = by_top.mul_add(ab, by_last * bc);
            let against_ac = by_top * bb;
            let against_b = by_first.mul_add(aa, by_last.mul_add(cc, by_top * (ac + ac)));
            radial[a] -= by_first.mul_add(bb, by_ab);
            radial[b] -= (by_ab + by_bc) + (against_ac + against_b);
            radial[c] -= by_last.mul_add(bb, by_bc);
            radial[a_b] += by_ab + against_ac;
            radial[b_c] += by_bc + against_ac;
            radial[a_b_c] -= against_ac;
        }
        energy
    }

    #[inline(always)]
    pub(super) fn add_general<R: Real>(
        &self,
        x: &[Vector3<R>],
        forces: &mut [Vector3<R>],
        factor: R,
    ) -> R {
        let mut energy = x[0].zero();
        for (atoms, series) in &self.general {
            let dihedral = Dihedral::of(*atoms, x);
            let (mut cos, mut sin, mut n, mut slope) =
                (dihedral.cos, dihedral.sin, energy.zero(), energy.zero());
            energy += energy.constant(series[0][0]);
            for &[a, b] in &series[1..] {
                n = n + 1.0;
                energy += cos * a + sin * b;
                slope = n.mul_add(cos * b - sin * a, slope);
                (cos, sin) = (
                    cos * dihedral.cos - sin * dihedral.sin,
                    sin * dihedral.cos + cos * dihedral.sin,
                );
            }
            dihedral.push(slope * factor, forces);
        }
        energy
    }
}

#[inline(always)]
fn value_and_slope<R: Real, const N: usize>(x: R, powers: &[Param; N]) -> [R; 2] {
    let mut slope = x.constant(powers[N - 1]);
    let mut value = slope.mul_add(x, x.constant(powers[N - 2]));
    for &power in powers[..N - 2].iter().rev() {
        slope = slope.mul_add(x, value);
        value = value.mul_add(x, x.constant(power));
    }
    [value, slope]
}
