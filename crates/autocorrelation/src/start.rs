//! Values that do not belong to the stationary series: a transient at the start, or an outlier.

use crate::series::Series;

/// An outlier lies this many standard deviations out, squared,
const FAR: f64 = 200.0;
/// and holds this share of the variance, by which it lowers τ.
const HEAVY: f64 = 0.02;

/// How many values to drop from the start of every chain, by White's marginal standard error rule:
/// the number, up to half the shortest chain, that minimises the rest's variance over its length.
///
/// ```
/// let cooling: Vec<f64> = (0..1000).map(|t| if t < 20 { 50.0 } else { f64::from(t % 2) }).collect();
/// assert_eq!(ladderlift_autocorrelation::equilibration(&[&cooling]), 20);
/// ```
pub fn equilibration(chains: &[&[f64]]) -> usize {
    let most = chains.iter().map(|chain| chain.len() / 2).min().unwrap_or(0);
    // The unit comes from the values that are sure to stay, which a far start would round away.
    let kept: Vec<&[f64]> = chains.iter().map(|chain| &chain[most..]).collect();
    let Ok(series) = Series::new(&kept) else { return 0 };
    let (mut count, mut sum) = (series.samples as f64, 0.0);
    let mut squares = series.scaled_variance() * count;
    let mut best = (squares / (count * count), most);
    for dropped in (0..most).rev() {
        for deviation in chains.iter().map(|chain| series.deviation(chain[dropped])) {
            (count, sum, squares) = (count + 1.0, sum + deviation, squares + deviation * deviation);
        }
        let marginal = (squares - sum * sum / count) / (count * count);
        if marginal <= best.0 {
            best = (marginal, dropped);
        }
    }
    best.1
}

/// The chain and the index of a value so far out that it distorts τ, if there is one.
pub fn outlier(chains: &[&[f64]]) -> Option<(usize, usize)> {
    let series = Series::new(chains).ok()?;
    let bound = series.scaled_variance() * FAR.max(HEAVY * series.samples as f64);
    chains.iter().enumerate().find_map(|(chain, values)| {
        Some((chain, values.iter().position(|&value| series.deviation(value).powi(2) > bound)?))
    })
}
