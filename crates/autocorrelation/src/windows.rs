//! The usual estimators of τ, which cut the sum of C(t) short. They are here for comparison.

use std::fmt;

use crate::Error;
use crate::lag_products::LagProducts;
use crate::series::Series;

const LAST_LAG: usize = 1 << 15;
const SOKAL_FACTOR: f64 = 5.0;

/// Where the sum of C(t) ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
/// The values lie `spacing` steps apart, and C(t) is taken as linear between them; lags and τ are
/// in steps. A search for a window's end stops at half a chain. A fixed lag beyond that or below
/// `spacing` gives NaN, and so does any window of more than 32 768 values.
pub fn windowed_times(
    chains: &[&[f64]],
    spacing: usize,
    windows: &[Window],
) -> Result<Vec<(f64, f64)>, Error> {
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
            Window::Fixed(lag) if (1..=last).contains(&(lag / spacing.max(1))) => {
                Some(lag / spacing.max(1))
            }
            Window::Fixed(_) => return (f64::NAN, f64::NAN),
        };
        let Some(end) = end.or((last < LAST_LAG).then_some(last)) else {
            return (f64::NAN, f64::NAN);
        };
        let relative_error = (2.0 * (2 * end + 1) as f64 / series.samples as f64).sqrt();
        let at_end = products.covariance(end, None) / products.covariance(0, None);
        let tau = spacing as f64 * (sums[end] - at_end) + at_end;
        (tau, tau.abs() * relative_error)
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
        let times = windowed_times(&[&wave], 1, &windows).unwrap();
        for ((tau, _), exact) in times.into_iter().zip([-1.0, 2.0, 1.0, -2.0]) {
            assert!((tau - exact).abs() < 1e-3, "{tau} is not {exact}");
        }
        // Ten steps apart, C(t) = 1 − t/20.
        let thinned = windowed_times(&[&wave], 10, &[10, 5, 1 << 30].map(Window::Fixed)).unwrap();
        assert!(
            (thinned[0].0 - 15.5).abs() < 0.01 && thinned[1].0.is_nan() && thinned[2].0.is_nan()
        );
    }
}
