//! How much of each sample is stored.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The binary digits that a rounded number keeps. Its column then fits a dictionary.
const KEPT_BITS: u32 = 9;

/// How much of each sample is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Storage {
    /// Every column is stored exactly.
    #[default]
    Full,
    /// Columns that follow from others are left out, and the means are rounded to about three
    /// digits.
    Lean,
    /// As `lean`, but continuous observables are rounded too. That suits τ, but not reweighting.
    Coarse,
}

impl Storage {
    /// The nearest number with few enough digits.
    pub(crate) fn rounded(value: f64) -> f64 {
        const DROPPED: u32 = f64::MANTISSA_DIGITS - KEPT_BITS;
        let nearest = value.to_bits().wrapping_add(1 << (DROPPED - 1)) >> DROPPED << DROPPED;
        if value.is_finite() { f64::from_bits(nearest) } else { value }
    }

    /// Whether rounding may add more than 1% to the `variance` of a series about this `mean`.
    pub(crate) fn blurs(mean: f64, variance: f64) -> bool {
        let largest_error = mean / f64::from(1 << KEPT_BITS);
        largest_error * largest_error / 3.0 > 0.01 * variance
    }
}
