//! All pairs, without a cut-off: E = q/r + a/r¹² − b/r⁶, and the implicit water, in shared passes.
//!
//! Exceptions, NBFIX tables and 1-4 terms only change a pair's three coefficients.

use super::Scratch;
use super::obc::{Solvent, descreening, screening};
use crate::native::real::{Param, Real};
use crate::native::vector3::Vector3;

pub(super) fn count(atoms: usize) -> usize {
    atoms * atoms.saturating_sub(1) / 2
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::native) struct Pair {
    pub(in crate::native) coulomb: Param,
    pub(in crate::native) repulsion: Param,
    pub(in crate::native) dispersion: Param,
}

impl Pair {
    /// Adds 4ε[(σ/r)¹² − (σ/r)⁶].
    pub(in crate::native) fn add_lennard_jones(&mut self, sigma: f64, epsilon: f64) {
        let sixth = libm::pow(sigma, 6.0);
        self.repulsion += 4.0 * epsilon * sixth * sixth;
        self.dispersion += 4.0 * epsilon * sixth;
    }
}

/// The pairs (i, j) with j < i, row by row.
#[derive(Clone, Debug, Default)]
pub(in crate::native) struct Pairs(Vec<Pair>);

/// What the passes leave for each other about one pair.
#[derive(Clone, Copy)]
pub(super) struct Cell<R> {
    /// 1/r after the first pass; after the second, dE/dr over r at fixed Born radii.
    radial: R,
    /// The derivative by r, over r, of i's integral and of j's.
    descreening: [R; 2],
}

impl<R: Real> Cell<R> {
    pub(super) fn new(zero: R) -> Self {
        Self { radial: zero, descreening: [zero; 2] }
    }
}

impl Pairs {
    pub(super) fn new(atoms: usize) -> Self {
        Self(vec![Pair::default(); count(atoms)])
    }

    /// For two different atoms, in either order.
    pub(in crate::native) fn between(&mut self, [i, j]: [usize; 2]) -> &mut Pair {
        &mut self.0[count(i.max(j)) + i.min(j)]
    }

    #[inline(always)]
    pub(super) fn add<R: Real>(
        &self,
        solvent: Option<&Solvent>,
        x: &[Vector3<R>],
        forces: &mut [Vector3<R>],
        scratch: &mut Scratch<R>,
    ) -> R {
        // Each call is inlined with its branches on the solvent resolved.
        let energy = match solvent {
            Some(solvent) => {
                measure(Some(solvent), x, scratch) + self.interact(Some(solvent), x, scratch)
            }
            None => measure(None, x, scratch) + self.interact(None, x, scratch),
        };
        push(x, forces, scratch);
        energy
    }

    /// The second pass: energies, and derivatives at fixed Born radii.
    #[inline(always)]
    fn interact<R: Real>(
        &self,
        solvent: Option<&Solvent>,
        x: &[Vector3<R>],
        scratch: &mut Scratch<R>,
    ) -> R {
        let mut energy = x[0].zero();
        for i in 1..x.len() {
            let (cells, pairs) = (&mut scratch.pairs[count(i)..][..i], &self.0[count(i)..][..i]);
            let (others, own) = scratch.atoms.split_at_mut(i);
            let (mut own_born, mut row) = (own[0], energy.zero());
            for j in 0..i {
                let (per_r, pair) = (cells[j].radial, &pairs[j]);
                let per_r_squared = per_r * per_r;
                let per_sixth = per_r_squared * per_r_squared * per_r_squared;
                let (coulomb, repulsion) = (per_r * pair.coulomb, per_sixth * pair.repulsion);
                let balance = repulsion - per_r.constant(pair.dispersion);
                let mut pair_energy = balance.mul_add(per_sixth, coulomb);
                let mut radial = ((balance + repulsion) * per_sixth)
                    .mul_add(per_r.constant(-6.0), -coulomb)
                    * per_r_squared;
                if let Some(Solvent { polar, spheres }) = solvent {
                    let apart = x[i] - x[j];
                    let charges = per_r.constant(*polar) * spheres[i].charge * spheres[j].charge;
                    let [screened, by_r, by_log_radius] =
                        screening(apart.dot(apart), charges, &own_born, &others[j]);
                    pair_energy += screened;
                    radial += by_r;
                    own_born.by_log_radius += by_log_radius;
                    others[j].by_log_radius += by_log_radius;
                }
                row += pair_energy;
                cells[j].radial = radial;
            }
            own[0] = own_born;
            energy += row;
        }
        energy
    }
}

/// The first pass: distances and Born radii. Returns the atoms' own solvation energy.
#[inline(always)]
fn measure<R: Real>(solvent: Option<&Solvent>, x: &[Vector3<R>], scratch: &mut Scratch<R>) -> R {
    let mut energy = x[0].zero();
    for i in 0..x.len() {
        let (cells, mut integral) = (&mut scratch.pairs[count(i)..][..i], energy.zero());
        for j in 0..i {
            let apart = x[i] - x[j];
            let r = apart.dot(apart).sqrt();
            // A loop of its own, so that the long wait for these overlaps from pair to pair.
            cells[j].radial = r.recip();
            cells[j].descreening[0] = if solvent.is_some() { r } else { r.zero() };
        }
        if let Some(Solvent { spheres, .. }) = solvent {
            for j in 0..i {
                let (r, per_r) = (cells[j].descreening[0], cells[j].radial);
                let (of_i, slope_of_i) = descreening(r, per_r, spheres[i].inner, spheres[j].scaled);
                let (of_j, slope_of_j) = descreening(r, per_r, spheres[j].inner, spheres[i].scaled);
                integral += of_i;
                scratch.atoms[j].integral += of_j;
                cells[j].descreening = [slope_of_i, slope_of_j];
            }
            scratch.atoms[i].integral = integral;
        }
    }
    if let Some(solvent) = solvent {
        for (born, sphere) in scratch.atoms.iter_mut().zip(&solvent.spheres) {
            energy += born.settle(sphere);
        }
    }
    energy
}

/// The third pass: the chain rule through the Born radii, and the forces.
#[inline(always)]
fn push<R: Real>(x: &[Vector3<R>], forces: &mut [Vector3<R>], scratch: &mut Scratch<R>) {
    for i in 0..x.len() {
        let by_integral = scratch.atoms[i].by_log_radius * scratch.atoms[i].log_radius_by_integral;
        // The integral has been used, so its place holds ∂E/∂I for the rows to come.
        scratch.atoms[i].integral = by_integral;
        let (cells, mut total) = (&scratch.pairs[count(i)..][..i], x[i].origin());
        for j in 0..i {
            let Cell { radial, descreening: [of_i, of_j] } = cells[j];
            let pull = (x[i] - x[j])
                * by_integral.mul_add(of_i, scratch.atoms[j].integral.mul_add(of_j, radial));
            total += pull;
            forces[j] += pull;
        }
        forces[i] -= total;
    }
}
