//! The standard normal distribution.

use std::f64::consts::FRAC_1_SQRT_2;

/// Probabilities are kept this far from 0 and 1, where rounding would make z infinite.
pub(crate) const NEGLIGIBLE: f64 = 1e-14;

/// Φ(z).
pub(crate) fn probability(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

/// Φ⁻¹(p), to a relative 10⁻⁹. The coefficients are Peter Acklam's.
pub(crate) fn quantile(p: f64) -> f64 {
    const TAIL_BEGINS: f64 = 0.02425;
    #[rustfmt::skip]
    const CENTRE: [&[f64]; 2] = [
        &[-39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716, 2.506628277459239],
        &[-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1.0],
    ];
    #[rustfmt::skip]
    const TAIL: [&[f64]; 2] = [
        &[-0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968, 2.938163982698783],
        &[0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1.0],
    ];
    let ratio = |polynomials: [&[f64]; 2], x: f64| {
        let [above, below] = polynomials.map(|terms| terms.iter().fold(0.0, |sum, c| sum * x + c));
        above / below
    };
    let (tail, offset) = (p.min(1.0 - p).max(NEGLIGIBLE), p - 0.5);
    if tail > TAIL_BEGINS {
        offset * ratio(CENTRE, offset * offset)
    } else {
        ratio(TAIL, (-2.0 * libm::log(tail)).sqrt()).copysign(offset)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quantile_inverts_the_probability() {
        for z in (-70..=50).map(|tenths| f64::from(tenths) / 10.0) {
            assert!((super::quantile(super::probability(z)) - z).abs() < 1e-8, "{z}");
        }
    }
}
