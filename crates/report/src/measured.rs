//! A number with its error, and the arithmetic that claims and rankings need.

use ladderlift_tables::records::{ByCase, CaseId, Tau};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measured {
    pub(crate) value: f64,
    pub(crate) error: f64,
    pub(crate) reliable: bool,
}

impl Measured {
    pub(crate) const NONE: Self = Self { value: f64::NAN, error: f64::NAN, reliable: false };

    /// τ of an `observable` in one `case`, if the `times` have it.
    pub(crate) fn tau(times: &ByCase<Tau>, case: &CaseId, observable: &str) -> Self {
        let of = |row: &Tau| Self { value: row.tau, error: row.tau_error, reliable: row.reliable };
        times.about(case, observable).pop().map_or(Self::NONE, of)
    }
}

/// Past this, a ratio is too skewed for its first-order error to mean much.
const LARGEST_RELATIVE_ERROR: f64 = 0.2;

/// The error takes the two runs to be independent.
pub(crate) fn ratio(top: Measured, bottom: Measured) -> Measured {
    let (value, relative) =
        (top.value / bottom.value, libm::hypot(top.error / top.value, bottom.error / bottom.value));
    let reliable = top.reliable && bottom.reliable && relative <= LARGEST_RELATIVE_ERROR;
    Measured { value, error: value.abs() * relative, reliable }
}

/// The same `ratio` of two times of one model, with the error that their shared draws give, if they have any.
pub(crate) fn with_shared_draws(ratio: Measured, top: &[f64], bottom: &[f64]) -> Measured {
    let logs = Vec::from_iter(top.iter().zip(bottom).map(|(top, bottom)| libm::log(top / bottom)));
    // Each time may be too uncertain for a value, and their ratio yet be known.
    let centre = if ratio.value.is_finite() {
        libm::log(ratio.value)
    } else {
        logs.iter().sum::<f64>() / logs.len() as f64
    };
    let relative =
        (logs.iter().map(|own| (own - centre).powi(2)).sum::<f64>() / logs.len() as f64).sqrt();
    let value = libm::exp(centre);
    let shared =
        Measured { value, error: value * relative, reliable: relative <= LARGEST_RELATIVE_ERROR };
    if relative.is_finite() { shared } else { ratio }
}

/// The geometric mean of independent ratios.
pub(crate) fn pooled(ratios: &[Measured]) -> Measured {
    let (count, all) = (ratios.len() as f64, || ratios.iter());
    let value = libm::exp(all().map(|ratio| libm::log(ratio.value)).sum::<f64>() / count);
    let relative =
        all().map(|ratio| (ratio.error / ratio.value).powi(2)).sum::<f64>().sqrt() / count;
    Measured { value, error: value * relative, reliable: all().all(|ratio| ratio.reliable) }
}
