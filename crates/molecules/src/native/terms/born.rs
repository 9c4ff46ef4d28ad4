//! The Born radius of model II of Onufriev, Bashford and Case, and an atom's own solvation energy.
//!
//! 1/B = 1/ρ − tanh(ψ − 0.8ψ² + 4.85ψ³)/R. Here ρ is R less an offset, and ψ is ρ times the sum I of
//! the other atoms' descreening. The energy is ½κq²/B, and the ACE surface term γ(R + 0.14)²(R/B)⁶.

use std::f64::consts::LOG2_E;

use super::descreening::Radii;
use crate::native::real::{Param, Real};

const PROBE_RADIUS: f64 = 0.14;

/// The factors of the energy.
#[derive(Clone, Copy, Debug)]
pub(in crate::native) struct Strengths {
    /// κ = −(1/ε_solute − 1/ε_solvent)/4πε₀.
    pub(in crate::native) polar: f64,
    /// γ.
    pub(in crate::native) surface: f64,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::native) struct Sphere {
    pub(super) charge: f64,
    pub(super) radii: Radii,
    per_inner: Param,
    per_radius: Param,
    /// ½κq².
    own_energy: Param,
    /// γ(R + 0.14)²R⁶.
    surface_energy: Param,
}

impl Sphere {
    pub(in crate::native) fn new(
        charge: f64,
        radius: f64,
        inner: f64,
        scaled: f64,
        strengths: Strengths,
    ) -> Self {
        Self {
            charge,
            radii: Radii::new(inner, scaled),
            per_inner: inner.recip().into(),
            per_radius: radius.recip().into(),
            own_energy: (0.5 * strengths.polar * charge * charge).into(),
            surface_energy: (strengths.surface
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

    /// Finds B from the integral, and returns the atom's own polar and surface energy.
    #[inline(always)]
    pub(super) fn settle(&mut self, sphere: &Sphere) -> R {
        let psi = self.integral * sphere.radii.inner;
        let decay = (psi.polynomial(&[1.0, -0.8, 4.85]) * (psi * (-2.0 * LOG2_E))).exp2();
        let tanh = (psi.constant(1.0) - decay) / (decay + 1.0);
        self.per_radius = psi.constant(sphere.per_inner) - tanh * sphere.per_radius;
        self.radius = self.per_radius.recip();
        let steepness = (psi.constant(1.0) - tanh * tanh) * psi.polynomial(&[1.0, -1.6, 14.55]);
        self.log_radius_by_integral =
            self.radius * (steepness * sphere.radii.inner * sphere.per_radius);

        let cubed = self.per_radius * self.per_radius * self.per_radius;
        let (own, surface) =
            (self.per_radius * sphere.own_energy, cubed * cubed * sphere.surface_energy);
        self.own_by_log_radius = surface.mul_sub(psi.constant(-6.0), own);
        own + surface
    }
}
