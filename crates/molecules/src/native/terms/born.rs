//! The Born radius of Onufriev, Bashford and Case, and an atom's own solvation energy.
//!
//! 1/B = 1/ρ − tanh(αψ − βψ² + γψ³)/R. Here ρ is R less an offset, and ψ is ρ times the sum I of the
//! other atoms' descreening. The energy is ½kq²·g(B)/B, and the ACE surface term σ(R + 0.14)²(R/B)⁶.
//! Salt screens as Debye and Hückel have it: g(f) = 1 + c·(1 − exp(−κf)).

use std::f64::consts::LOG2_E;

use super::descreening::Radii;
use crate::native::real::{Param, Real};

const PROBE_RADIUS: f64 = 0.14;

/// The water around the molecule.
#[derive(Clone, Copy, Debug)]
pub(in crate::native) struct Medium {
    /// k = −(1/ε_solute − 1/ε_solvent)/4πε₀.
    pub(super) polar: f64,
    /// κ, which is 0 without salt.
    pub(super) kappa: f64,
    /// c = ε_solute/(ε_solvent − ε_solute).
    salted_share: f64,
    /// σ.
    surface: f64,
}

impl Medium {
    pub(in crate::native) fn new(
        coulomb: f64,
        [solute, solvent]: [f64; 2],
        kappa: f64,
        surface: f64,
    ) -> Self {
        let salted_share = if kappa > 0.0 { solute / (solvent - solute) } else { 0.0 };
        Self { polar: -coulomb * (1.0 / solute - 1.0 / solvent), kappa, salted_share, surface }
    }

    /// g(f), and g − f·g′, by which salt scales an energy and its slope.
    #[inline(always)]
    pub(super) fn screening<R: Real>(&self, f: R) -> [R; 2] {
        let left = (f * (-self.kappa * LOG2_E)).exp2() * -self.salted_share;
        let energy = left + (1.0 + self.salted_share);
        [energy, left.mul_add(f * self.kappa, energy)]
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::native) struct Sphere {
    pub(super) charge: f64,
    pub(super) radii: Radii,
    per_inner: Param,
    per_radius: Param,
    /// α, −β and γ, and the coefficients of the slope of their polynomial.
    rescaling: [[Param; 3]; 2],
    /// ½kq².
    own_energy: Param,
    /// σ(R + 0.14)²R⁶.
    surface_energy: Param,
}

impl Sphere {
    /// The radii are R, ρ, and that with which it descreens the others.
    pub(in crate::native) fn new(
        charge: f64,
        [radius, inner, scaled]: [f64; 3],
        [alpha, beta, gamma]: [f64; 3],
        medium: Medium,
    ) -> Self {
        Self {
            charge,
            radii: Radii::new(inner, scaled),
            per_inner: inner.recip().into(),
            per_radius: radius.recip().into(),
            rescaling: [[alpha, -beta, gamma], [alpha, -2.0 * beta, 3.0 * gamma]]
                .map(|own| own.map(Param::from)),
            own_energy: (0.5 * medium.polar * charge * charge).into(),
            surface_energy: (medium.surface
                * libm::pow(radius + PROBE_RADIUS, 2.0)
                * libm::pow(radius, 6.0))
            .into(),
        }
    }
}

/// One atom's Born radius, and how the energy depends on it.
#[derive(Clone, Copy)]
pub(super) struct Born<R> {
    /// I, the sum of the others' descreening.
    pub(super) integral: R,
    pub(super) radius: R,
    pub(super) per_radius: R,
    /// ∂E/∂ln B of the atom's own energy.
    pub(super) own_by_log_radius: R,
    /// ∂ln B/∂I.
    pub(super) log_radius_by_integral: R,
    /// What its pairs add to ∂E/∂ln B, up to a factor; then ∂E/∂I.
    pub(super) slope: R,
}

impl<R: Real> Born<R> {
    pub(super) fn new(zero: R) -> Self {
        Self {
            integral: zero,
            radius: zero,
            per_radius: zero,
            own_by_log_radius: zero,
            log_radius_by_integral: zero,
            slope: zero,
        }
    }

    /// Finds B from the integral, and returns the atom's own polar energy and its surface energy.
    /// The slope of the second is multiplied by `unheated`.
    #[inline(always)]
    pub(super) fn settle(&mut self, sphere: &Sphere, medium: &Medium, unheated: R) -> [R; 2] {
        let psi = self.integral * sphere.radii.inner;
        let decay = (psi.polynomial(&sphere.rescaling[0]) * (psi * (-2.0 * LOG2_E))).exp2();
        let tanh = (psi.constant(1.0) - decay) / (decay + 1.0);
        self.per_radius = psi.constant(sphere.per_inner) - tanh * sphere.per_radius;
        self.radius = self.per_radius.recip();
        let steepness = (psi.constant(1.0) - tanh * tanh) * psi.polynomial(&sphere.rescaling[1]);
        self.log_radius_by_integral =
            self.radius * (steepness * sphere.radii.inner * sphere.per_radius);

        let cubed = self.per_radius * self.per_radius * self.per_radius;
        let (own, surface) =
            (self.per_radius * sphere.own_energy, cubed * cubed * sphere.surface_energy);
        let [of_energy, of_slope] =
            if medium.kappa > 0.0 { medium.screening(self.radius) } else { [psi.constant(1.0); 2] };
        self.own_by_log_radius = surface.mul_sub(unheated * -6.0, own * of_slope);
        [own * of_energy, surface]
    }
}
