//! Periodic torsions: E = Σ k(1 + cos(nφ − φ₀)), kept as one Fourier series for each four atoms.

use std::collections::BTreeMap;

use super::dihedral::Dihedral;
use crate::native::real::{Param, Real};
use crate::native::vector3::Vector3;

#[derive(Clone, Debug, Default)]
pub(in crate::native) struct Torsions {
    constant: Param,
    places: BTreeMap<[usize; 4], usize>,
    /// The atoms, and the coefficients of cos nφ and sin nφ from n = 1.
    series: Vec<([usize; 4], Vec<[Param; 2]>)>,
}

impl Torsions {
    pub(in crate::native) fn insert(
        &mut self,
        atoms: [usize; 4],
        periodicity: usize,
        phase: f64,
        height: f64,
    ) {
        self.constant += height;
        if periodicity == 0 || height == 0.0 {
            self.constant += height * libm::cos(phase);
            return;
        }
        let place = *self.places.entry(atoms).or_insert(self.series.len());
        if place == self.series.len() {
            self.series.push((atoms, Vec::new()));
        }
        let series = &mut self.series[place].1;
        series.resize(series.len().max(periodicity), Default::default());
        series[periodicity - 1][0] += height * libm::cos(phase);
        series[periodicity - 1][1] += height * libm::sin(phase);
    }

    #[inline(always)]
    pub(super) fn add<R: Real>(&self, x: &[Vector3<R>], forces: &mut [Vector3<R>]) -> R {
        let mut energy = x[0].zero().constant(self.constant);
        for (atoms, series) in &self.series {
            let dihedral = Dihedral::of(*atoms, x);
            let (mut cos, mut sin, mut n, mut slope) =
                (dihedral.cos, dihedral.sin, energy.zero(), energy.zero());
            for &[a, b] in series {
                n = n + 1.0;
                energy += cos * a + sin * b;
                slope = n.mul_add(cos * b - sin * a, slope);
                (cos, sin) = (
                    cos * dihedral.cos - sin * dihedral.sin,
                    sin * dihedral.cos + cos * dihedral.sin,
                );
            }
            dihedral.push(slope, forces);
        }
        energy
    }
}
