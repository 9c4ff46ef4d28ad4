//! Numbers for readers.

use ladderlift_figures::Phrase;

use crate::table::Row;

/// The paper's value and ours ± its error, from a row of a table of claims.
pub fn claim_in_brief(row: &Row<'_>) -> [String; 2] {
    let stands_in = row.text("verdict") == "untested" && row.number("value").is_finite();
    let remark =
        if stands_in { format!(" (stand-in: {})", row.text("stand_in")) } else { String::new() };
    [stated(row), with_error(row.number("value"), row.number("error")) + &remark]
}

pub(super) fn stated(claim: &Row<'_>) -> String {
    let sign = if claim.text("test") == "greater" { "> " } else { "" };
    format!("{sign}{}", claim.number("paper_value"))
}

/// To two digits of the error.
pub(crate) fn with_error(value: f64, error: f64) -> String {
    if !value.is_finite() {
        return "–".into();
    }
    let decimals = if error > 0.0 && error.is_finite() {
        (1.0 - error.log10().floor()).clamp(0.0, 6.0) as usize
    } else {
        2
    };
    format!("{value:.decimals$} ± {error:.decimals$}")
}

/// Both rounded to two digits of the error. A number with no error has two decimals at most.
pub(super) fn rounded(value: f64, error: f64) -> Phrase {
    if value.is_finite() && !error.is_finite() {
        return Phrase::figure(&format!("{value:.*}", if value.abs() < 100.0 { 2 } else { 0 }));
    }
    let unit = libm::pow(10.0, (libm::log10(error).floor() - 1.0).max(0.0));
    let round = |number: f64| if unit > 1.0 { (number / unit).round() * unit } else { number };
    Phrase::figure(&with_error(round(value), round(error)).replace('-', "−"))
}

pub(super) fn prediction(row: &Row<'_>) -> Phrase {
    solved(row, "predicted", "predicted_error")
}

/// Like [`estimate`], but three digits with no error if that is below half the last of them.
pub(super) fn solved(row: &Row<'_>, column: &str, error: &str) -> Phrase {
    let (value, error) = (row.number(column), row.number(error));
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

/// The number in `column`, with that in `error`.
pub(super) fn estimate(row: &Row<'_>, column: &str, error: &str) -> Phrase {
    rounded(row.number(column), row.number(error))
}
