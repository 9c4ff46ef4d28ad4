//! The normalised autocorrelation function on a logarithmic grid of lags.

use crate::blocks::{self, block_means};
use crate::groups::{MOST_GROUPS, jackknife_error};
use crate::lag_products::LagProducts;
use crate::series::{Series, slices};
use crate::{Error, resolution};

const DENSE_LAGS: usize = 100;
/// 1 + 1/43 ≈ 10^(1/100).
const LAG_OVER_SPACING: usize = 43;
/// Each block width serves this many lags; wider blocks then take over.
const LAGS_A_WIDTH: usize = 512;
const WIDENING: usize = 8;
const FEWEST_GROUPS: usize = 8;
const MEMORIES_A_GROUP: f64 = 20.0;
const SHORTEST_RANGE: usize = 50;
const MEMORIES_SHOWN: f64 = 5.0;
/// Among some hundred lags, noise rarely reaches so many standard errors.
const SIGNIFICANCE: f64 = 4.5;

/// C(t) at one lag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Correlation {
    /// t, in steps of the series.
    pub lag: usize,
    /// C(t), with C(0) = 1.
    pub value: f64,
    /// The standard error of `value`. Errors at nearby lags are strongly correlated.
    pub error: f64,
}

/// C(t) about the pooled mean: at every lag from 0 to 100, then at about 100 lags a decade, until
/// it is well inside the noise or t is half a chain.
///
/// Beyond lag 512 a value is an average over the neighbouring lags within t/64.
pub fn correlation(chains: &[&[f64]]) -> Result<Vec<Correlation>, Error> {
    let series = Series::new(chains)?;
    let memory = resolution::estimate(&series, series.scaled_variance(), 0.0).memory;
    let mut points = out_to_half_a_chain(&series, group_count(&series, memory));
    let significant = points.iter().rfind(|point| point.value.abs() > SIGNIFICANCE * point.error);
    let range = (2 * significant.map_or(0, |point| point.lag))
        .max((MEMORIES_SHOWN * memory) as usize)
        .max(SHORTEST_RANGE);
    points.retain(|point| point.lag <= range);
    Ok(points)
}

/// Groups are nearly independent if they are whole chains, or long against the memory.
fn group_count(series: &Series, memory: f64) -> usize {
    let fewest = FEWEST_GROUPS.max(series.samples / series.typical_length);
    blocks::count(series.samples as f64, MEMORIES_A_GROUP * memory.max(1.0), fewest, MOST_GROUPS)
}

fn out_to_half_a_chain(series: &Series, groups: usize) -> Vec<Correlation> {
    let half = series.typical_length / 2;
    let last_lag = |width: usize| LAGS_A_WIDTH.min(half / width);
    let exact = LagProducts::new(series.chains, |x| series.deviation(x), last_lag(1), groups);
    let point = |products: &LagProducts, width: usize, lag: usize| {
        let value =
            |without| products.covariance(lag / width, without) / exact.covariance(0, without);
        Correlation { lag, value: value(None), error: jackknife_error(groups, value) }
    };

    let mut points = Vec::new();
    let mut lag = 0;
    let mut extend = |products: &LagProducts, width: usize| {
        lag = usize::next_multiple_of(lag, width);
        while lag <= half.min(LAGS_A_WIDTH * width) {
            points.push(point(products, width, lag));
            let spacing = if lag < DENSE_LAGS { 1 } else { lag / LAG_OVER_SPACING };
            lag += (spacing + width / 2) / width * width;
        }
    };
    extend(&exact, 1);

    let first_blocks = |chain: &&[f64]| block_means(chain, WIDENING, |x| series.deviation(x));
    let mut blocks: Vec<Vec<f64>> = series.chains.iter().map(first_blocks).collect();
    let mut width = 1;
    while LAGS_A_WIDTH * width < half {
        width *= WIDENING;
        let chains = slices(&blocks);
        extend(&LagProducts::new(&chains, |x| x, last_lag(width), groups), width);
        blocks = chains.iter().map(|chain| block_means(chain, WIDENING, |x| x)).collect();
    }
    points
}
