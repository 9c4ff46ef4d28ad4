//! All pairs, without a cut-off: E = q/r + a/r¹² − b/r⁶.
//!
//! Exceptions, NBFIX tables and 1-4 terms only change a pair's three coefficients.

use super::distances::{Distances, count, place, row};
use super::solvent::{Shells, Solvent};
use crate::native::real::{Param, Real};

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::native) struct Pair {
    /// q, 12a and 6b, which are the factors of the force.
    coulomb: Param,
    repulsion: Param,
    dispersion: Param,
}

impl Pair {
    /// Adds q/r + a/r¹² − b/r⁶.
    pub(in crate::native) fn add(&mut self, q: f64, a: f64, b: f64) {
        self.coulomb += q;
        self.repulsion += 12.0 * a;
        self.dispersion += 6.0 * b;
    }

    /// Adds q/r + 4ε[(σ/r)¹² − (σ/r)⁶].
    pub(in crate::native) fn add_lennard_jones(&mut self, q: f64, sigma: f64, epsilon: f64) {
        let sixth = libm::pow(sigma, 6.0);
        self.add(q, 4.0 * epsilon * sixth * sixth, 4.0 * epsilon * sixth);
    }

    /// −r·dE/dr, from u = 1/r² and its cube.
    #[inline(always)]
    fn push<R: Real>(&self, u: R, cubed: R) -> R {
        let balance = cubed.mul_sub(u.constant(self.repulsion), u.constant(self.dispersion));
        balance.mul_add(cubed, u.sqrt() * self.coulomb)
    }
}

/// There is one for each [`place`].
#[derive(Clone, Debug, Default)]
pub(in crate::native) struct Pairs(Vec<Pair>);

impl Pairs {
    pub(super) fn new(atoms: usize) -> Self {
        Self(vec![Pair::default(); count(atoms)])
    }

    pub(in crate::native) fn between(&mut self, atoms: [usize; 2]) -> &mut Pair {
        &mut self.0[place(atoms)]
    }

    /// Adds these terms to each pair's `radial`, and with them what the far pairs owe to the Born radii.
    #[inline(always)]
    pub(super) fn add<R: Real>(
        &self,
        solvent: Option<&Solvent>,
        distances: &mut Distances<R>,
        shells: &Shells<R>,
    ) {
        for (i, born) in shells.atoms.iter().enumerate() {
            let (pairs, radials) = (&self.0[row(i)], &mut distances.radial[row(i)]);
            let per_squared = &distances.per_squared[row(i)];
            let Some(Solvent { spheres, far_below, .. }) = solvent else {
                for j in 0..i {
                    let u = per_squared[j];
                    radials[j] -= pairs[j].push(u, u * u * u) * u;
                }
                continue;
            };
            let (own, slope, far_below) = (spheres[i].radii, born.slope, &far_below[row(i)]);
            let (spheres, others) = (&spheres[..i], &shells.atoms[..i]);
            for j in 0..i {
                let u = per_squared[j];
                let cubed = u * u * u;
                let both = slope
                    .mul_add(spheres[j].radii.far_slope(u), others[j].slope * own.far_slope(u));
                let weight = R::select(u.constant(far_below[j]).less(u), u.zero(), cubed);
                radials[j] -= pairs[j].push(u, cubed).mul_add(u, both * weight);
            }
        }
    }

    #[inline(always)]
    pub(super) fn energy<R: Real>(&self, distances: &Distances<R>, atoms: usize, zero: R) -> R {
        let mut energy = zero;
        for i in 0..atoms {
            let mut sum = zero;
            for (&u, pair) in distances.per_squared[row(i)].iter().zip(&self.0[row(i)]) {
                let cubed = u * u * u;
                let balance = cubed * pair.repulsion * 0.5 - u.constant(pair.dispersion);
                sum += balance.mul_add(cubed * (1.0 / 6.0), u.sqrt() * pair.coulomb);
            }
            energy += sum;
        }
        energy
    }
}
