//! Generalised Born solvation: the atoms' own energies, and Σ_{i>j} k q_i q_j·g(f)/f over the pairs,
//! with f² = r² + B_i B_j·exp(−r²/4B_i B_j).
//!
//! Each pass over the pairs is several short loops, since a processor overlaps those far better
//! than one long one.

use std::f64::consts::{LN_2, LOG2_E};

use super::born::{Born, Medium, Sphere};
use super::descreening::Shell;
use super::distances::{Distances, count, row};
use super::neck::Neck;
use crate::native::real::{Param, Real};

#[derive(Clone, Debug)]
pub(in crate::native) struct Solvent {
    pub(super) spheres: Vec<Sphere>,
    /// The 1/r² below which each pair is far.
    pub(super) far_below: Vec<Param>,
    /// k q_i q_j/4 for each pair.
    quarter_charges: Vec<Param>,
    medium: Medium,
    /// Only GBn2 has them.
    necks: Vec<Neck>,
    /// No neck reaches this r². They lie apart, so that the search for necks reads little memory.
    neck_reaches: Vec<f32>,
}

/// What the solvent's passes leave for each other.
pub(super) struct Shells<R> {
    pub(super) atoms: Vec<Born<R>>,
    /// The pairs that are near in some replica, and those that have a neck in some.
    near: Listed<R>,
    necked: Listed<R>,
    /// The exponent and the decay of each pair of one row.
    decays: Vec<[R; 2]>,
    /// What follows from those.
    screened: Vec<Screened<R>>,
}

/// A pair's f, and the factors that make its two derivatives from k q_i q_j/4f³.
#[derive(Clone, Copy)]
struct Screened<R> {
    f: R,
    f_squared: R,
    by_distance: R,
    by_radius: R,
}

/// Some of the pairs.
struct Listed<R> {
    /// Their atoms come first. The rest is room.
    pairs: Vec<[u16; 2]>,
    /// For each, the derivative by r, over r, of i's integral and of j's.
    slopes: Vec<[R; 2]>,
}

impl<R: Real> Shells<R> {
    pub(super) fn new(atoms: usize, zero: R) -> Self {
        let listed = || Listed { pairs: vec![[0; 2]; count(atoms) + 1], slopes: Vec::new() };
        Self {
            atoms: vec![Born::new(zero); atoms],
            near: listed(),
            necked: listed(),
            decays: vec![[zero; 2]; atoms],
            screened: vec![
                Screened { f: zero, f_squared: zero, by_distance: zero, by_radius: zero };
                atoms
            ],
        }
    }
}

impl Solvent {
    /// There is none if one sphere could swallow another at a distance that atoms reach.
    ///
    /// OpenMM's two forms of the model treat that differently, and we implement neither.
    pub(in crate::native) fn new(
        spheres: Vec<Sphere>,
        medium: Medium,
        necks: Option<Vec<Neck>>,
    ) -> Option<Self> {
        const CLOSEST_ATOMS: f64 = 0.09;
        let largest = spheres.iter().map(|own| own.radii.scaled.double).fold(0.0, f64::max);
        let mut inner = spheres.iter().map(|own| own.radii.inner.double);
        let apart = inner.all(|inner| inner > 0.0 && largest - inner < CLOSEST_ATOMS);
        let pairs = (0..spheres.len()).flat_map(|i| (0..i).map(move |j| [i, j]));
        let (far_below, quarter_charges) = pairs
            .map(|[i, j]| {
                let (i, j) = (&spheres[i], &spheres[j]);
                let charges = 0.25 * medium.polar * i.charge * j.charge;
                (i.radii.far_from(&j.radii), Param::from(charges))
            })
            .unzip();
        let necks = necks.unwrap_or_default();
        let neck_reaches = necks.iter().map(Neck::squared_bound).collect();
        apart.then_some(Self { spheres, far_below, quarter_charges, medium, necks, neck_reaches })
    }

    /// Sets every pair's `radial`, save what the far ones owe to the Born radii, for which it leaves
    /// ∂E/∂I in each atom's `slope`. Returns the atoms' own polar energy, and their surface
    /// energy, whose forces are multiplied by `unheated`.
    #[inline(always)]
    pub(super) fn solvate<R: Real>(
        &self,
        distances: &mut Distances<R>,
        shells: &mut Shells<R>,
        unheated: R,
    ) -> [R; 2] {
        let zero = unheated.zero();
        let near = self.integrate_far(distances, shells, zero);
        self.integrate_near(near, distances, shells, zero);
        self.integrate_necks(distances, shells, zero);
        let mut energies = [zero; 2];
        for (born, sphere) in shells.atoms.iter_mut().zip(&self.spheres) {
            let [polar, surface] = born.settle(sphere, &self.medium, unheated);
            energies = [energies[0] + polar, energies[1] + surface];
        }
        self.screen(distances, shells, zero);
        for born in &mut shells.atoms {
            born.slope = born.slope.mul_add(zero.constant(2.0 * LN_2), born.own_by_log_radius)
                * born.log_radius_by_integral;
        }
        for Listed { pairs, slopes } in [&shells.near, &shells.necked] {
            let (radial, atoms) = (&mut distances.radial[..], &shells.atoms[..]);
            for (&[i, j], &[of_i, of_j]) in pairs.iter().zip(slopes) {
                let (i, j) = (usize::from(i), usize::from(j));
                radial[count(i) + j] += atoms[i].slope.mul_add(of_i, atoms[j].slope * of_j);
            }
        }
        energies
    }

    /// A replica in which a listed pair is out of reach gets exactly 0.
    #[inline(always)]
    fn integrate_necks<R: Real>(&self, distances: &Distances<R>, shells: &mut Shells<R>, zero: R) {
        let (Listed { pairs, slopes }, mut listed) = (&mut shells.necked, 0);
        for i in (0..self.spheres.len()).filter(|_| !self.necks.is_empty()) {
            for (j, (&r_squared, &reach)) in
                distances.squared[row(i)].iter().zip(&self.neck_reaches[row(i)]).enumerate()
            {
                pairs[listed] = [i as u16, j as u16];
                listed += usize::from(R::any(r_squared.less(zero.constant(f64::from(reach)))));
            }
        }
        slopes.resize(listed, [zero; 2]);
        for (&[i, j], slopes) in pairs.iter().zip(slopes) {
            let (i, j) = (usize::from(i), usize::from(j));
            let (place, per_r) = (count(i) + j, distances.per_squared[count(i) + j].sqrt());
            let [[of_i, of_j], [by_i, by_j]] =
                self.necks[place].at(distances.squared[place] * per_r);
            shells.atoms[i].integral += of_i;
            shells.atoms[j].integral += of_j;
            *slopes = [by_i * per_r, by_j * per_r];
        }
    }

    /// Starts the integrals with the far pairs, lists the others, and returns their number.
    #[inline(always)]
    fn integrate_far<R: Real>(
        &self,
        distances: &Distances<R>,
        shells: &mut Shells<R>,
        zero: R,
    ) -> usize {
        let (mut near, list) = (0, &mut shells.near.pairs[..]);
        for (i, own) in self.spheres.iter().enumerate() {
            let (own, mut integral) = (own.radii, zero);
            let pairs = distances.per_squared[row(i)].iter().zip(&self.far_below[row(i)]);
            let others = shells.atoms[..i].iter_mut().zip(&self.spheres[..i]);
            for (j, ((&u, &far_below), (born, other))) in pairs.zip(others).enumerate() {
                let is_near = zero.constant(far_below).less(u);
                // No branch is taken on this, since none could be foreseen.
                list[near] = [i as u16, j as u16];
                near += usize::from(R::any(is_near));
                let weight = R::select(is_near, zero, u * u);
                integral = other.radii.far_integral(u).mul_add(weight, integral);
                born.integral = own.far_integral(u).mul_add(weight, born.integral);
            }
            shells.atoms[i].integral = integral;
        }
        near
    }

    /// A replica in which a listed pair is far gets exactly 0, so no replica depends on another.
    #[inline(always)]
    fn integrate_near<R: Real>(
        &self,
        near: usize,
        distances: &Distances<R>,
        shells: &mut Shells<R>,
        zero: R,
    ) {
        const AT_ONCE: usize = 32;
        let Shells { atoms, near: Listed { pairs, slopes }, .. } = shells;
        slopes.resize(near, [zero; 2]);
        // Slices of one length need only one check of an index.
        let (spheres, atoms, far_below) =
            (&self.spheres[..], &mut atoms[..self.spheres.len()], &self.far_below[..]);
        let (squared, per_squared) =
            (&distances.squared[..far_below.len()], &distances.per_squared[..far_below.len()]);
        let empty = Shell { gap: zero, squares: zero, ratio: zero };
        let mut between = [(zero, [empty; 2]); AT_ONCE];
        for (near, slopes) in pairs[..near].chunks(AT_ONCE).zip(slopes.chunks_mut(AT_ONCE)) {
            for (&[i, j], between) in near.iter().zip(&mut between) {
                let (i, j) = (usize::from(i), usize::from(j));
                let (first, second) = (&spheres[i].radii, &spheres[j].radii);
                let r = squared[count(i) + j].sqrt();
                *between = (r, [second.shell(first, r), first.shell(second, r)]);
            }
            for (_, [of_i, of_j]) in &mut between[..near.len()] {
                (of_i.ratio, of_j.ratio) = (of_i.ratio.ln(), of_j.ratio.ln());
            }
            for ((&[i, j], &(r, [of_i, of_j])), slopes) in near.iter().zip(&between).zip(slopes) {
                let (i, j) = (usize::from(i), usize::from(j));
                let u = per_squared[count(i) + j];
                let is_near = zero.constant(far_below[count(i) + j]).less(u);
                let of_i = spheres[j].radii.near(of_i, r, u);
                let of_j = spheres[i].radii.near(of_j, r, u);
                atoms[i].integral += R::select(is_near, of_i.0, zero);
                atoms[j].integral += R::select(is_near, of_j.0, zero);
                *slopes = [R::select(is_near, of_i.1, zero), R::select(is_near, of_j.1, zero)];
            }
        }
    }

    /// The pairs' derivatives by r at fixed Born radii, and by ln B over 2 ln 2.
    ///
    /// A processor is slower at roots and divisions in turn than at each alone. So a row's roots go
    /// beside the next row's exponentials, for which they need not wait, and its divisions follow.
    #[inline(always)]
    fn screen<R: Real>(&self, distances: &mut Distances<R>, shells: &mut Shells<R>, zero: R) {
        let Shells { atoms, decays, screened, .. } = shells;
        for i in 0..atoms.len() {
            let next = (i + 1).min(atoms.len() - 1);
            let (radius, rate) = (atoms[i].radius, atoms[next].per_radius * (-0.25 * LOG2_E));
            let (squared, ahead) = (&distances.squared[row(i)], &distances.squared[row(next)]);
            let pairs = squared.iter().zip(ahead).zip(&*atoms);
            for (((&r_squared, &ahead), other), (kept, screened)) in
                pairs.zip(decays.iter_mut().zip(&mut *screened))
            {
                let [exponent, decay] = *kept;
                let overlap = radius * other.radius * decay;
                let (f_squared, by_radius) = (r_squared + overlap, overlap * (exponent - LOG2_E));
                *screened = Screened {
                    f: f_squared.sqrt(),
                    f_squared,
                    by_distance: decay - 4.0,
                    by_radius,
                };
                *kept = decay_of(ahead * rate * other.per_radius);
            }
            if let Some(&ahead) = ahead.get(i) {
                decays[i] = decay_of(ahead * rate * atoms[i].per_radius);
            }

            let mut slope = zero;
            let pairs = self.quarter_charges[row(i)].iter().zip(&*screened);
            let results = distances.radial[row(i)].iter_mut().zip(&mut *atoms);
            for ((&charges, pair), (radial, other)) in pairs.zip(results) {
                let mut stiffness = zero.constant(charges) / (pair.f_squared * pair.f);
                if self.medium.kappa > 0.0 {
                    stiffness = stiffness * self.medium.screening(pair.f)[1];
                }
                *radial = stiffness * pair.by_distance;
                slope = stiffness.mul_add(pair.by_radius, slope);
                other.slope = stiffness.mul_add(pair.by_radius, other.slope);
            }
            atoms[i].slope = slope;
        }
    }

    /// The pairs' energy, once the Born radii are known.
    #[inline(always)]
    pub(super) fn pair_energy<R: Real>(
        &self,
        distances: &Distances<R>,
        shells: &Shells<R>,
        zero: R,
    ) -> R {
        let mut energy = zero;
        for (i, own) in shells.atoms.iter().enumerate() {
            let pairs = distances.squared[row(i)].iter().zip(&self.quarter_charges[row(i)]);
            let mut sum = zero;
            for ((&r_squared, &charges), other) in pairs.zip(&shells.atoms) {
                let product = own.radius * other.radius;
                let decay = (r_squared * (-0.25 * LOG2_E) / product).exp2();
                let f = product.mul_add(decay, r_squared).sqrt();
                sum += self.medium.screening(f)[0] * charges / f;
            }
            energy += sum;
        }
        energy * 4.0
    }
}

#[inline(always)]
fn decay_of<R: Real>(exponent: R) -> [R; 2] {
    [exponent, exponent.exp2()]
}
