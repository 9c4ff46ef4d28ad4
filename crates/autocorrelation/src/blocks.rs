//! Blocks of consecutive values: how many a series affords, and their means.

use crate::series::Series;

/// Shorter blocks are so correlated that their scatter understates an error.
const FEWEST_TAUS_A_BLOCK: f64 = 5.0;

/// The blocks of the `wanted` length in a series of this `length`: at least `fewest`, but at most `most`.
pub fn count(length: f64, wanted: f64, fewest: usize, most: usize) -> usize {
    ((length / wanted) as usize).max(fewest).min(most)
}

/// Whether so many `blocks` of a series of this `length` are too short against its `tau`.
pub fn are_too_short(length: f64, blocks: usize, tau: f64) -> bool {
    length / (blocks as f64) < FEWEST_TAUS_A_BLOCK * tau
}

/// The chains averaged over consecutive blocks. A chain's incomplete last block is left out.
///
/// That keeps the spectrum at zero frequency: width · Var(block) · τ_block = Var · τ.
pub(crate) struct BlockMeans {
    pub(crate) width: usize,
    /// The mean deviation in each block, chain by chain.
    pub(crate) means: Vec<Vec<f64>>,
    /// The mean squared deviation in each block.
    pub(crate) squares: Vec<Vec<f64>>,
}

impl BlockMeans {
    pub(crate) fn new(series: &Series, width: usize) -> Self {
        let moments = |block: &[f64]| {
            let deviations = block.iter().map(|&value| series.deviation(value));
            let (sum, squares) = deviations.fold((0.0, 0.0), |(s, q), x| (s + x, q + x * x));
            (sum / width as f64, squares / width as f64)
        };
        let of_chain = |chain: &&[f64]| chain.chunks_exact(width).map(moments).unzip();
        let (means, squares): (Vec<Vec<f64>>, _) = series.chains.iter().map(of_chain).unzip();
        Self { width, means, squares }
    }

    /// Blocks that are `factor` times as wide.
    pub(crate) fn widen(&self, factor: usize) -> Self {
        let widen = |chains: &[Vec<f64>]| {
            chains.iter().map(|chain| block_means(chain, factor, |x| x)).collect()
        };
        Self {
            width: self.width * factor,
            means: widen(&self.means),
            squares: widen(&self.squares),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.means.iter().map(Vec::len).sum()
    }
}

/// The mean of `map(value)` over each complete block.
pub(crate) fn block_means(values: &[f64], width: usize, map: impl Fn(f64) -> f64) -> Vec<f64> {
    let mean = |block: &[f64]| block.iter().map(|&x| map(x)).sum::<f64>() / width as f64;
    values.chunks_exact(width).map(mean).collect()
}
