//! Block averages, which keep the spectrum at zero frequency: width · Var(block) · τ_block = Var · τ.

use crate::series::Series;

/// The chains averaged over consecutive blocks. A chain's incomplete last block is left out.
pub(crate) struct Blocks {
    pub(crate) width: usize,
    /// The mean deviation in each block, chain by chain.
    pub(crate) means: Vec<Vec<f64>>,
    /// The mean squared deviation in each block.
    pub(crate) squares: Vec<Vec<f64>>,
}

impl Blocks {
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
