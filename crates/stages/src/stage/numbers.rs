//! How figures, tables and messages write a number.

/// The nearest number with so many significant `digits`.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

pub fn six_digits(value: f64) -> String {
    let rounded = significant(value, 6);
    match rounded.abs() {
        0.0 | 1e-4..1e9 => rounded.to_string(),
        size if size.is_finite() => format!("{rounded:e}"),
        _ => "–".into(),
    }
}

/// Both are rounded to two digits of the error.
pub fn with_error(value: f64, error: f64) -> String {
    if !(value.is_finite() && error.is_normal()) {
        return if value.is_finite() && error != 0.0 {
            format!("{} ± ?", six_digits(value))
        } else {
            six_digits(value)
        };
    }
    match 1.0 - error.log10().floor() {
        decimals @ -6.0..=9.0 => format!("{value:.0$} ± {error:.0$}", decimals.max(0.0) as usize),
        decimals => format!(
            "{value:.*e} ± {error:.1e}",
            (value.abs().log10().floor() + decimals).clamp(0.0, 16.0) as usize
        ),
    }
}

/// Like [`with_error`], with zeros for the digits of large numbers that mean nothing.
pub fn with_rounded_error(value: f64, error: f64) -> String {
    let unit = (1..error.log10().floor().clamp(0.0, 300.0) as i32).fold(1.0, |unit, _| unit * 10.0);
    let round = |number: f64| if unit > 1.0 { (number / unit).round() * unit } else { number };
    with_error(round(value), round(error))
}
