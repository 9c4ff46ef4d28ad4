//! How much of the water around one atom another displaces: I = ∫dV/(4πr⁴) over the other's sphere.
//!
//! For spheres well apart, I is a short polynomial in u = 1/r². Only the near pairs, a fifth of
//! ALA5's, need the closed form with its logarithm. Double precision takes every pair as near.

use crate::native::real::{Param, Real};

/// The largest t = s²u at which the polynomials hold, for a sphere of radius s.
const FARTHEST_T: f64 = 0.2;
/// I/(s³u²) = Σ (k + 1)/(2k + 3)·t^k, as a Chebyshev interpolant good to 2 × 10⁻⁶.
const INTEGRAL: [f64; 5] =
    [3.333338325e-01, 3.998757216e-01, 4.334372403e-01, 3.794795126e-01, 7.882444594e-01];
/// −(dI/dr)/(r·s³u³) likewise, good to 6 × 10⁻⁶.
const SLOPE: [f64; 5] =
    [1.333340917e+00, 2.398112804e+00, 3.502249727e+00, 3.466971093e+00, 1.040316682e+01];

/// The radii of one atom.
#[derive(Clone, Copy, Debug)]
pub(super) struct Radii {
    /// ρ, outside which the others descreen it.
    pub(super) inner: Param,
    /// s, with which it descreens the others.
    pub(super) scaled: Param,
    /// s²/2.
    half_square: Param,
    integral: [Param; 5],
    slope: [Param; 5],
}

impl Radii {
    pub(super) fn new(inner: f64, scaled: f64) -> Self {
        let in_u = |in_t: [f64; 5]| {
            std::array::from_fn(|k| (in_t[k] * libm::pow(scaled, 3.0 + 2.0 * k as f64)).into())
        };
        let (integral, slope) = (in_u(INTEGRAL), in_u(SLOPE));
        let half_square = (0.5 * scaled * scaled).into();
        Self { inner: inner.into(), scaled: scaled.into(), half_square, integral, slope }
    }

    /// The 1/r² below which the polynomials hold for both atoms.
    pub(super) fn far_from(&self, other: &Self) -> Param {
        let reach = |from: &Self, to: &Self| {
            let s = from.scaled.double.abs();
            (s + to.inner.double).max(s / FARTHEST_T.sqrt())
        };
        let r = reach(self, other).max(reach(other, self));
        Param { double: 0.0, single: (r * r).recip() as f32 }
    }

    /// I/u² for a far atom.
    #[inline(always)]
    pub(super) fn far_integral<R: Real>(&self, u: R) -> R {
        u.polynomial(&self.integral)
    }

    /// −(dI/dr)/(r·u³) for a far atom.
    #[inline(always)]
    pub(super) fn far_slope<R: Real>(&self, u: R) -> R {
        u.polynomial(&self.slope)
    }

    /// The first half of the closed form, for the atom `other` at any distance `r`.
    #[inline(always)]
    pub(super) fn shell<R: Real>(&self, other: &Self, r: R) -> Shell<R> {
        let s = r.constant(self.scaled);
        let lower = (r - s).abs().max(r.constant(other.inner));
        // A sphere that lies inside ρ gives L = U, and so nothing. In GBn2, sulphur has a negative s.
        let upper = R::select((r + s).less(r.constant(other.inner)), lower, r + s);
        let per_both = (lower * upper).recip();
        let gap = (upper - lower) * per_both;
        Shell { gap, squares: gap * (upper + lower) * per_both, ratio: lower * lower * per_both }
    }

    /// I and its derivative by r, over r, from a shell whose `ratio` has become its logarithm.
    ///
    /// I = ½[1/L − 1/U + (r − s²/r)(1/U² − 1/L²)/4 + ln(L/U)/2r].
    #[inline(always)]
    pub(super) fn near<R: Real>(&self, shell: Shell<R>, r: R, u: R) -> (R, R) {
        let (quarter_per_r, half_square) = (r * u * 0.25, r.constant(self.half_square));
        let (log, shadow) = (shell.ratio * quarter_per_r, half_square * quarter_per_r);
        let rest = (shadow - r * 0.125).mul_add(shell.squares, log);
        let slope = (shadow + r * 0.125).mul_add(shell.squares, log) * -u;
        (shell.gap.mul_add(r.constant(0.5), rest), slope)
    }
}

/// The distances from L = max(ρ, |r − s|) to U = r + s, over which a sphere descreens an atom.
#[derive(Clone, Copy)]
pub(super) struct Shell<R> {
    /// 1/L − 1/U.
    pub(super) gap: R,
    /// 1/L² − 1/U².
    pub(super) squares: R,
    /// L/U.
    pub(super) ratio: R,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_polynomials_equal_the_closed_form_from_where_they_take_over() {
        let (hydrogen, oxygen) = (Radii::new(0.111, 0.094), Radii::new(0.141, 0.12));
        for (from, to) in [(hydrogen, hydrogen), (hydrogen, oxygen), (oxygen, hydrogen)] {
            let nearest = f64::from(from.far_from(&to).single);
            for u in (1..=100).map(|step| nearest * f64::from(step) / 100.0) {
                let (r, shell) = (u.sqrt().recip(), from.shell(&to, u.sqrt().recip()));
                let (integral, slope) = from.near(Shell { ratio: shell.ratio.ln(), ..shell }, r, u);
                assert!((from.far_integral(u) * u * u / integral - 1.0).abs() < 2e-6, "{u}");
                assert!((from.far_slope(u) * u * u * u / slope + 1.0).abs() < 6e-6, "{u}");
            }
        }
    }
}
