//! Burg's autoregressive fit to block means, pooled over chains.
//!
//! With partial autocorrelations k₁ … k_p, the blocks have τ_block = Π (1 + k)/(1 − k).
//! No product reaches past the end of a chain, so short chains bring no bias.

use crate::blocks::BlockMeans;
use crate::groups::{GroupedSum, MOST_GROUPS, cut, jackknife_error};

/// Keeps τ positive and finite for a series that is exactly predictable.
const LARGEST_PARTIAL: f64 = 1.0 - 1e-12;
/// The model's correlation is followed over this many blocks.
const HORIZON: usize = 512;

/// One order of the recursion: k = 2Σfb / Σ(f² + b²), over forward and backward residuals.
struct Reflection {
    cross: GroupedSum,
    power: GroupedSum,
    terms: usize,
}

impl Reflection {
    /// To first order k does not depend on the earlier stages, so the jackknife need not refit.
    fn partial(&self, without: Option<usize>) -> f64 {
        let power = self.power.without(without);
        if power <= 0.0 {
            return 0.0;
        }
        (2.0 * self.cross.without(without) / power).clamp(-LARGEST_PARTIAL, LARGEST_PARTIAL)
    }
}

/// The fits of every order up to a highest one, at one block width.
pub(crate) struct Autoregression {
    pub(crate) width: usize,
    pub(crate) blocks: usize,
    groups: usize,
    block_squares: GroupedSum,
    value_squares: GroupedSum,
    stages: Vec<Reflection>,
}

impl Autoregression {
    pub(crate) fn fit(blocks: &BlockMeans, highest_order: usize) -> Self {
        let groups = MOST_GROUPS.min(blocks.count());
        let pieces = cut(blocks.means.iter().map(Vec::len), groups);
        let empty = || GroupedSum::new(groups);
        let (mut block_squares, mut value_squares) = (empty(), empty());
        for piece in &pieces {
            let means = &blocks.means[piece.chain][piece.range.clone()];
            let squares = &blocks.squares[piece.chain][piece.range.clone()];
            block_squares.add(piece.group, means.iter().map(|x| x * x).sum());
            value_squares.add(piece.group, squares.iter().sum());
        }

        // At order m, forward[t] pairs with backward[t − m].
        let (mut forward, mut backward) = (blocks.means.clone(), blocks.means.clone());
        let mut stages = Vec::new();
        for order in 1..=highest_order {
            let mut stage = Reflection { cross: empty(), power: empty(), terms: 0 };
            for piece in pieces.iter().filter(|piece| piece.range.end > order) {
                let (start, end) = (piece.range.start.max(order), piece.range.end);
                let pairs = forward[piece.chain][start..end]
                    .iter()
                    .zip(&backward[piece.chain][start - order..]);
                let (cross, power) =
                    pairs.fold((0.0, 0.0), |(c, p), (f, b)| (c + f * b, p + (f * f + b * b)));
                stage.cross.add(piece.group, cross);
                stage.power.add(piece.group, power);
                stage.terms += end - start;
            }
            let k = stage.partial(None);
            for (forward, backward) in forward.iter_mut().zip(&mut backward) {
                for (f, b) in forward.iter_mut().skip(order).zip(backward) {
                    (*f, *b) = (*f - k * *b, *b - k * *f);
                }
            }
            stages.push(stage);
        }
        Self {
            width: blocks.width,
            blocks: blocks.count(),
            groups,
            block_squares,
            value_squares,
            stages,
        }
    }

    pub(crate) fn highest_order(&self) -> usize {
        self.stages.len()
    }

    /// The order that minimises Σ [terms · ln(1 − k²) + penalty].
    pub(crate) fn best_order(&self, penalty: f64) -> usize {
        let (mut best, mut lowest, mut score) = (0, 0.0, 0.0);
        for (index, stage) in self.stages.iter().enumerate() {
            let k = stage.partial(None);
            score += stage.terms as f64 * libm::log1p(-k * k) + penalty;
            if score < lowest {
                (best, lowest) = (index + 1, score);
            }
        }
        best
    }

    /// τ of the original values, and the standard error of ln τ.
    pub(crate) fn time(&self, order: usize) -> (f64, f64) {
        let tau = |without| {
            let variance_ratio =
                self.block_squares.without(without) / self.value_squares.without(without);
            self.width as f64 * variance_ratio * self.block_time(order, without)
        };
        // Subtracting the sample mean lowers τ by this fraction, to first order.
        let mean_bias = (2.0 * order as f64 + self.block_time(order, None)) / self.blocks as f64;
        let error = jackknife_error(self.groups, |without| libm::log(tau(without)));
        // `max` turns the 0/0 of blocks without any variance into 0.
        (tau(None).max(0.0) * (1.0 + mean_bias.min(1.0)), error)
    }

    /// The standard error of ln τ for normal values, at its least: Var ln τ = 2/blocks + Σ 4/terms.
    pub(crate) fn least_error(&self, order: usize) -> f64 {
        let of_partials: f64 = self.stages[..order].iter().map(|s| 4.0 / s.terms as f64).sum();
        (2.0 / self.blocks as f64 + of_partials).sqrt()
    }

    fn block_time(&self, order: usize, without: Option<usize>) -> f64 {
        let partials = self.stages[..order].iter().map(|stage| stage.partial(without));
        partials.map(|k| (1.0 + k) / (1.0 - k)).product()
    }

    /// Σ t|ρ(t)| / Σ |ρ(t)| of the model, in blocks: the decay time of the envelope of ρ.
    pub(crate) fn memory(&self, order: usize) -> f64 {
        let rho = self.correlation(order);
        let moment: f64 = rho.iter().enumerate().map(|(lag, r)| lag as f64 * r.abs()).sum();
        moment / rho.iter().map(|r| r.abs()).sum::<f64>()
    }

    /// The c = −2ΣtC(t), in steps, by which the mean of b values has τ + c/b in place of τ.
    pub(crate) fn end_effect(&self, order: usize) -> f64 {
        let rho = self.correlation(order);
        let moment: f64 = rho.iter().enumerate().map(|(lag, r)| lag as f64 * r).sum();
        let variance_ratio = self.block_squares.without(None) / self.value_squares.without(None);
        -2.0 * moment * variance_ratio * (self.width as f64).powi(2)
    }

    /// Whether a good part of the model's ρ(t) is negative.
    pub(crate) fn oscillates(&self, order: usize) -> bool {
        let rho = self.correlation(order);
        rho.iter().sum::<f64>() < 0.8 * rho.iter().map(|r| r.abs()).sum::<f64>()
    }

    /// The model's ρ(t) between blocks.
    fn correlation(&self, order: usize) -> Vec<f64> {
        let predict = |coefficients: &[f64], rho: &[f64]| -> f64 {
            coefficients.iter().zip(rho.iter().rev()).map(|(a, r)| a * r).sum()
        };
        let (mut coefficients, mut rho) = (Vec::new(), vec![1.0]);
        for stage in &self.stages[..order] {
            // Levinson's step: a_j ← a_j − k a_{m−j}, and a_m = k.
            let k = stage.partial(None);
            let mirrored = coefficients.iter().zip(coefficients.iter().rev());
            coefficients = mirrored.map(|(a, b)| a - k * b).chain([k]).collect();
            rho.push(predict(&coefficients, &rho));
        }
        while rho.len() < HORIZON {
            rho.push(predict(&coefficients, &rho));
        }
        rho
    }
}
