//! The usual estimators of τ, which cut the sum of C(t) short. They are here for comparison.

use std::fmt;

use crate::Error;
use crate::lag_products::LagProducts;
use crate::series::Series;

const LAST_LAG: usize = 1 << 15;
const SOKAL_FACTOR: f64 = 5.0;

/// Where the sum of C(t) ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Window {
    /// At the first lag that is five times the sum so far.
    Sokal,
    /// Before C(t) first falls to 0.
    FirstZero,
    /// At this lag.
    Fixed(usize),
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sokal => f.write_str("Sokal's window"),
            Self::FirstZero => f.write_str("first zero of C(t)"),
            Self::Fixed(lag) => write!(f, "cut-off at lag {lag}"),
        }
    }
}

/// 1 + 2ΣC(t) over each of the `windows`, with the standard error of Madras and Sokal.
///
/// No window passes half a chain or lag 32 768.
///
/// # Errors
///
/// As for [`integrated_time`](crate::integrated_time).
pub fn windowed_times(chains: &[&[f64]], windows: &[Window]) -> Result<Vec<(f64, f64)>, Error> {
    let series = Series::new(chains)?;
    let last = LAST_LAG.min(series.typical_length / 2);
    let products = LagProducts::new(chains, |x| series.deviation(x), last, 1);
    let mut sums = vec![1.0];
    for lag in 1..=last {
        sums.push(
            sums[lag - 1] + 2.0 * products.covariance(lag, None) / products.covariance(0, None),
        );
    }
    let time = |window: &Window| {
        let end = match *window {
            Window::Sokal => (1..last).find(|&lag| lag as f64 >= SOKAL_FACTOR * sums[lag]),
            Window::FirstZero => (0..last).find(|&lag| sums[lag + 1] <= sums[lag]),
            Window::Fixed(lag) => Some(lag.min(last)),
        };
        let end = end.unwrap_or(last);
        let relative_error = (2.0 * (2 * end + 1) as f64 / series.samples as f64).sqrt();
        (sums[end], sums[end].abs() * relative_error)
    };
    Ok(windows.iter().map(time).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_window_ends_where_it_should_on_a_square_wave() {
        // The period is 8, so C(t) = 1, ½, 0, −½, −1, −½, 0, ½, 1, …
        let wave: Vec<f64> = (0..80_000).map(|t| f64::from(t / 4 % 2)).collect();
        let windows = [Window::Sokal, Window::FirstZero, Window::Fixed(3), Window::Fixed(5)];
        let times = windowed_times(&[&wave], &windows).unwrap();
        for ((tau, _), exact) in times.into_iter().zip([-1.0, 2.0, 1.0, -2.0]) {
            assert!((tau - exact).abs() < 1e-3, "{tau} is not {exact}");
        }
    }
}
