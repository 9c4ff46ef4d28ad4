//! Numbers for readers.

use ladderlift_figures::{Phrase, Tone};
use ladderlift_stages::stage::{with_error, with_rounded_error};
use ladderlift_tables::store::Row;

use crate::{ClaimRow, Evidence};

/// The paper's value and ours ± its error, from a row of a table of claims.
pub fn claim_in_brief(row: &Row<'_>) -> [String; 2] {
    let remark = match row.text("evidence") {
        model if model == Evidence::Model.name() => format!(" ({model})"),
        _ if row.text("verdict") == "untested" && row.number("value").is_finite() => {
            format!(" (stand-in: {})", row.text("stand_in"))
        }
        _ => String::new(),
    };
    let paper = crate::stated(row.text("test"), row.number("paper_value"), f64::NAN);
    [paper, with_error(row.number("value"), row.number("error")) + &remark]
}

/// What the paper states.
pub(crate) fn stated(claim: &ClaimRow) -> Phrase {
    Phrase::figure(&crate::stated(&claim.test, claim.paper_value, claim.paper_error))
}

/// Both rounded to two digits of the error. A number with no error has two decimals at most.
pub(crate) fn rounded(value: f64, error: f64) -> Phrase {
    if value.is_finite() && !error.is_finite() {
        return Phrase::figure(&format!("{value:.*}", if value.abs() < 100.0 { 2 } else { 0 }));
    }
    Phrase::figure(&with_rounded_error(value, error).replace('-', "−"))
}

/// Like [`rounded`], but three digits with no error if that is below half the last of them.
pub(crate) fn solved(value: f64, error: f64) -> Phrase {
    let last = libm::log10(value.abs()).floor() - 2.0;
    let unit = libm::pow(10.0, last);
    if error < 0.5 * unit {
        Phrase::figure(
            &format!("{:.*}", (-last).max(0.0) as usize, (value / unit).round() * unit)
                .replace('-', "−"),
        )
    } else {
        rounded(value, error)
    }
}

/// What follows a number that is not `reliable`.
pub(crate) fn dagger(reliable: bool) -> &'static str {
    if reliable { "" } else { " †" }
}

pub(crate) fn yes_or_no(is_so: bool) -> Phrase {
    if is_so { Phrase::badge("yes", Tone::Good) } else { Phrase::badge("no", Tone::Bad) }
}
