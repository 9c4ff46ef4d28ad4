//! A predicted autocorrelation time.

pub(crate) const LARGEST_RELATIVE_ERROR: f64 = 0.2;
pub(crate) const IMPRECISE: &str = "the error exceeds a fifth of τ; sample longer";

/// A predicted τ, in iterations.
#[derive(Clone, Default)]
pub struct Time {
    pub tau: f64,
    pub error: f64,
    pub reliable: bool,
    pub doubt: Option<String>,
    /// Each lag, with C(t) and its error. Only the reduced chain gives these.
    pub correlation: Vec<(u64, f64, f64)>,
}
