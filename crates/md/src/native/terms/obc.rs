//! Generalised Born solvation, model II of Onufriev, Bashford and Case, with the ACE surface term.
//!
//! E = ½κ Σ_ij q_i q_j/f_ij + γ Σ_i (R_i + 0.14)²(R_i/B_i)⁶, with f² = r² + B_i B_j·exp(−r²/4B_i B_j)
//! and 1/B = 1/ρ − tanh(ψ − 0.8ψ² + 4.85ψ³)/R. Here ρ is R less an offset, and ψ is ρ times the sum
//! of the other atoms' [`descreening`].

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
    pub(super) charge: Param,
    /// ρ.
    pub(super) inner: Param,
    /// The radius with which it descreens others.
    pub(super) scaled: Param,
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
            charge: charge.into(),
            inner: inner.into(),
            scaled: scaled.into(),
            per_radius: radius.recip().into(),
            own_energy: (0.5 * strengths.polar * charge * charge).into(),
            surface_energy: (strengths.surface
                * libm::pow(radius + PROBE_RADIUS, 2.0)
                * libm::pow(radius, 6.0))
            .into(),
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::native) struct Solvent {
    pub(super) polar: Param,
    pub(super) spheres: Vec<Sphere>,
}

impl Solvent {
    /// `None` if one sphere could swallow another at a distance that atoms reach.
    ///
    /// OpenMM's two forms of the model treat that differently, and we implement neither.
    pub(in crate::native) fn new(spheres: Vec<Sphere>, strengths: Strengths) -> Option<Self> {
        const CLOSEST_ATOMS: f64 = 0.09;
        let largest = spheres.iter().map(|sphere| sphere.scaled.double).fold(0.0, f64::max);
        let apart = spheres.iter().all(|sphere| {
            sphere.inner.double > 0.0 && largest - sphere.inner.double < CLOSEST_ATOMS
        });
        apart.then(|| Self { polar: strengths.polar.into(), spheres })
    }
}

/// One atom's Born radius, and how the energy depends on it.
#[derive(Clone, Copy)]
pub(super) struct Born<R> {
    /// I, the sum of the others' descreening.
    pub(super) integral: R,
    pub(super) radius: R,
    pub(super) per_radius: R,
    /// ∂E/∂ln B.
    pub(super) by_log_radius: R,
    /// ∂ln B/∂I.
    pub(super) log_radius_by_integral: R,
}

impl<R: Real> Born<R> {
    pub(super) fn new(zero: R) -> Self {
        Self {
            integral: zero,
            radius: zero,
            per_radius: zero,
            by_log_radius: zero,
            log_radius_by_integral: zero,
        }
    }

    /// Finds B from the integral, and returns the atom's own polar and surface energy.
    #[inline(always)]
    pub(super) fn settle(&mut self, sphere: &Sphere) -> R {
        let psi = self.integral * sphere.inner;
        let decay = (psi * (psi * (psi * 4.85 - 0.8) + 1.0) * -2.0).exp();
        let tanh = (-decay + 1.0) / (decay + 1.0);
        self.per_radius = psi.constant(sphere.inner).recip() - tanh * sphere.per_radius;
        self.radius = self.per_radius.recip();
        let steepness = (-(tanh * tanh) + 1.0) * (psi * (psi * 14.55 - 1.6) + 1.0);
        self.log_radius_by_integral = self.radius * steepness * sphere.inner * sphere.per_radius;

        let cubed = self.per_radius * self.per_radius * self.per_radius;
        let (own, surface) =
            (self.per_radius * sphere.own_energy, cubed * cubed * sphere.surface_energy);
        self.by_log_radius = -(own + surface * 6.0);
        own + surface
    }
}

/// ∫dV/(4πr⁴) over a sphere of radius `scaled` at the distance `r`, outside the radius `inner`;
/// and its derivative by r, over r.
///
/// With L = max(ρ, |r − s|) and U = r + s it is ½[1/L − 1/U + (r − s²/r)(1/U² − 1/L²)/4 + ln(L/U)/2r].
#[inline(always)]
pub(super) fn descreening<R: Real>(r: R, per_r: R, inner: Param, scaled: Param) -> (R, R) {
    let s = r.constant(scaled);
    let lower = (r - s).abs().max(r.constant(inner));
    // A sphere that lies inside ρ gives L = U, and so nothing.
    let upper = (r + s).max(lower);
    let per_both = (lower * upper).recip();
    let (per_lower, per_upper) = (upper * per_both, lower * per_both);
    let gap = per_lower - per_upper;
    let squares = gap * (per_lower + per_upper) * 0.125;
    let (log, shadow) = ((lower * per_upper).ln() * (per_r * 0.25), s * s * per_r);
    let integral = gap.mul_add(r.constant(0.5), (shadow - r).mul_add(squares, log));
    (integral, -(shadow + r).mul_add(squares, log) * (per_r * per_r))
}

/// For a pair with κ·q_i·q_j = `charges`: the energy, its derivative by r over r, and by ln B of either atom.
#[inline(always)]
pub(super) fn screening<R: Real>(
    r_squared: R,
    charges: R,
    first: &Born<R>,
    second: &Born<R>,
) -> [R; 3] {
    let exponent = r_squared * (first.per_radius * -0.25) * second.per_radius;
    let decay = exponent.exp();
    let overlap = first.radius * second.radius * decay;
    let per_f_squared = (r_squared + overlap).recip();
    let energy = charges * per_f_squared.sqrt();
    let stiffness = energy * per_f_squared;
    let (quarter, half) = (decay.constant(0.25), decay.constant(0.5));
    [
        energy,
        stiffness * decay.mul_add(quarter, decay.constant(-1.0)),
        stiffness * overlap * exponent.mul_add(half, -half),
    ]
}
