//! The integrated autocorrelation time.

use crate::series::Series;
use crate::{Doubt, Error, doubt, resolution};

/// τ = 1 + 2ΣC(t), and what goes with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    /// τ, in steps of the series.
    pub tau: f64,
    /// The standard error of τ. It can be infinite, but only together with a doubt.
    pub error: f64,
    /// The decay time of the envelope of C(t), which can far exceed τ.
    pub memory: f64,
    /// The variance of the values about the pooled mean; infinite or 0 beyond the range of `f64`.
    pub variance: f64,
    pub mean: f64,
    /// The mean's standard error, √(variance · τ / samples), or more if long blocks hint at a slow tail.
    pub mean_error: f64,
    /// The number of values in all chains.
    pub samples: usize,
    /// Why τ should not be trusted, if there is a reason.
    pub doubt: Option<Doubt>,
}

impl Time {
    /// Whether τ and its error can be trusted.
    pub fn reliable(&self) -> bool {
        self.doubt.is_none()
    }
}

/// Estimates τ from independent, equilibrated chains of one process, by an autoregressive fit to
/// block means. C(t) may oscillate or have a faint slow tail, and τ may be below 1.
///
/// It fails if the chains have fewer than 8 values each, all values are equal, or one is not finite.
pub fn integrated_time(chains: &[&[f64]]) -> Result<Time, Error> {
    integrated_time_remembering(chains, 0.0)
}

/// Like [`integrated_time`], for a series that is known to depend on a variable with this `memory`.
pub(crate) fn integrated_time_remembering(chains: &[&[f64]], memory: f64) -> Result<Time, Error> {
    let series = Series::new(chains)?;
    let scaled_variance = series.scaled_variance();
    let estimate = resolution::estimate(&series, scaled_variance, memory);
    // ln τ is nearly normal, so the interval of τ is longer above than below: report that arm.
    let upper_arm = estimate.tau * libm::expm1(estimate.relative_error);
    let error = if estimate.tau > 0.0 { upper_arm + estimate.allowance } else { f64::INFINITY };
    let longest = estimate.tau + estimate.allowance;
    Ok(Time {
        tau: estimate.tau,
        error,
        memory: estimate.memory,
        variance: series.unscale_variance(scaled_variance),
        mean: series.mean(),
        mean_error: series.unscale((scaled_variance * longest / series.samples as f64).sqrt()),
        samples: series.samples,
        doubt: doubt::assess(&series, &estimate, scaled_variance),
    })
}
