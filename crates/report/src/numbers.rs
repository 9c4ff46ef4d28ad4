//! Numbers for readers.

use ladderlift_figures::Phrase;
use ladderlift_stage::with_error;
use ladderlift_store::Row;

/// The paper's value and ours ± its error, from a row of a table of claims.
pub fn claim_in_brief(row: &Row<'_>) -> [String; 2] {
    let stands_in = row.text("verdict") == "untested" && row.number("value").is_finite();
    let remark =
        if stands_in { format!(" (stand-in: {})", row.text("stand_in")) } else { String::new() };
    let paper = stated(row.text("test"), row.number("paper_value"));
    [paper, with_error(row.number("value"), row.number("error")) + &remark]
}

/// What the paper states, for a claim with this `test`.
pub(crate) fn stated(test: &str, paper_value: f64) -> String {
    format!("{}{paper_value}", if test == "greater" { "> " } else { "" })
}

/// Both rounded to two digits of the error. A number with no error has two decimals at most.
pub(crate) fn rounded(value: f64, error: f64) -> Phrase {
    if value.is_finite() && !error.is_finite() {
        return Phrase::figure(&format!("{value:.*}", if value.abs() < 100.0 { 2 } else { 0 }));
    }
    let unit = libm::pow(10.0, (libm::log10(error).floor() - 1.0).max(0.0));
    let round = |number: f64| if unit > 1.0 { (number / unit).round() * unit } else { number };
    Phrase::figure(&with_error(round(value), round(error)).replace('-', "−"))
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
