//! Unnormalised probabilities of all rungs, with the sums and the search that Gibbs moves need.
//!
//! Rungs come in blocks, and rung j of block b has the share `table[j][b]·inner[j]·outer[b]`.
//! On a ladder evenly spaced in β, exp(−β_k E) is a power of one number. The table is then fixed,
//! and a move costs one exponential and one multiply-add a rung, eight rungs at a time.

use fearless_simd::{Level, Simd, dispatch, f64x8, prelude::*};

const BLOCK: usize = 16;
const LANES: usize = 8;

/// Both factors of a share stay within e^±this, so that their product is a normal number.
const LARGEST_EXPONENT: f64 = 340.0;

/// The table of `LANES` blocks, one block a lane.
type Tile = [[f64; LANES]; BLOCK];

fn tabulate(tiles: &mut Vec<Tile>, rungs: usize, value: impl Fn(usize) -> f64) {
    tiles.clear();
    tiles.resize(rungs.div_ceil(BLOCK * LANES), Tile::default());
    for rung in 0..rungs {
        tiles[rung / (BLOCK * LANES)][rung % BLOCK][rung / BLOCK % LANES] = value(rung);
    }
}

/// An evenly spaced ladder, written as p_k ∝ table_k·exp(−k·spacing·(E − centre)).
#[derive(Clone, Debug)]
pub(crate) struct Geometric {
    pub(crate) table: Vec<Tile>,
    spacing: f64,
    centre: f64,
}

impl Geometric {
    /// It is `None` unless the spacing is even to rounding and the table cannot overflow.
    pub(crate) fn new(betas: &[f64], weights: &[f64]) -> Option<Self> {
        let last = betas.len() - 1;
        let spacing = (betas[last] - betas[0]) / last as f64;
        let centre = (weights[last] - weights[0]) / (betas[last] - betas[0]);
        let rounding = 8.0 * f64::EPSILON * betas[0].abs().max(betas[last].abs());
        let exponent = |k: usize| weights[k] - weights[0] - (betas[k] - betas[0]) * centre;
        let fits = |k: usize| {
            (betas[k] - betas[0] - k as f64 * spacing).abs() <= rounding
                && exponent(k).abs() < LARGEST_EXPONENT
        };
        (0..=last).all(fits).then(|| {
            let mut table = Vec::new();
            tabulate(&mut table, betas.len(), |k| libm::exp(exponent(k)));
            Self { table, spacing, centre }
        })
    }

    /// The ratio exp(−spacing·(E − centre)), unless its powers could overflow.
    pub(crate) fn ratio(&self, energy: f64, rungs: usize) -> Option<f64> {
        let exponent = -self.spacing * (energy - self.centre);
        let highest_power = rungs.next_multiple_of(BLOCK) as f64;
        (exponent.abs() * highest_power < LARGEST_EXPONENT).then(|| libm::exp(exponent))
    }
}

/// The memory behind [`Shares`].
#[derive(Debug, Default)]
pub(crate) struct Buffers {
    table: Vec<Tile>,
    inner: [f64; BLOCK],
    outer: Vec<f64>,
    /// The sum of all shares up to the end of each block.
    running: Vec<f64>,
}

impl Buffers {
    pub(crate) fn fill_from_logs(&mut self, rungs: usize, log: impl Fn(usize) -> f64) {
        let largest = (0..rungs).map(&log).fold(f64::NEG_INFINITY, f64::max);
        let mut table = std::mem::take(&mut self.table);
        tabulate(&mut table, rungs, |k| libm::exp(log(k) - largest));
        self.sum_blocks(&table, 1.0, rungs);
        self.table = table;
    }

    pub(crate) fn sum_blocks(&mut self, table: &[Tile], ratio: f64, rungs: usize) {
        dispatch!(Level::new(), simd => self.sum_blocks_with(simd, table, ratio, rungs));
    }

    #[inline(always)]
    fn sum_blocks_with<S: Simd>(&mut self, simd: S, table: &[Tile], ratio: f64, rungs: usize) {
        let mut inner = [1.0; BLOCK];
        inner[1] = ratio;
        for j in 2..BLOCK {
            inner[j] = inner[j / 2] * inner[j - j / 2];
        }
        self.inner = inner;
        let blocks = rungs.div_ceil(BLOCK);
        self.outer.resize(blocks, 0.0);
        self.running.resize(blocks, 0.0);

        let block_ratio = inner[BLOCK / 2] * inner[BLOCK / 2];
        let (mut power, mut total) = (1.0, 0.0);
        let outputs = self.outer.chunks_mut(LANES).zip(self.running.chunks_mut(LANES));
        for (tile, (outer, running)) in table.iter().zip(outputs) {
            let mut halves = [f64x8::splat(simd, 0.0); 2];
            for j in 0..BLOCK {
                halves[j % 2] += f64x8::load_array(simd, tile[j]) * inner[j];
            }
            let sums = (halves[0] + halves[1]).to_array();
            for ((outer, running), sum) in outer.iter_mut().zip(running).zip(sums) {
                total += sum * power;
                (*outer, *running) = (power, total);
                power *= block_ratio;
            }
        }
    }

    pub(crate) fn view<'a>(&'a self, ladder: Option<&'a Geometric>, rungs: usize) -> Shares<'a> {
        let table = ladder.map_or(&self.table, |ladder| &ladder.table);
        Shares { table, buffers: self, rungs }
    }
}

/// The rungs' probabilities, each times the same unknown constant.
#[derive(Clone, Copy)]
pub(crate) struct Shares<'a> {
    table: &'a [Tile],
    buffers: &'a Buffers,
    rungs: usize,
}

impl Shares<'_> {
    pub(crate) fn of(&self, rung: usize) -> f64 {
        let (block, j) = (rung / BLOCK, rung % BLOCK);
        self.table[block / LANES][j][block % LANES]
            * self.buffers.inner[j]
            * self.buffers.outer[block]
    }

    /// [`of`](Self::of) each rung in turn.
    pub(crate) fn all(&self) -> Vec<f64> {
        let mut all = Vec::with_capacity(self.rungs + BLOCK);
        for (block, outer) in self.buffers.outer.iter().enumerate() {
            let rows = self.table[block / LANES].iter().zip(&self.buffers.inner);
            all.extend(rows.map(|(row, inner)| row[block % LANES] * inner * outer));
        }
        all.truncate(self.rungs);
        all
    }

    pub(crate) fn total(&self) -> f64 {
        self.before_block(self.buffers.running.len())
    }

    /// The sum over the rungs below `rung`.
    pub(crate) fn below(&self, rung: usize) -> f64 {
        let block = rung / BLOCK;
        self.before_block(block)
            + self.within_block(block)[rung % BLOCK] * self.buffers.outer[block]
    }

    /// The rung that holds `uniform` when the probabilities are laid along [0, 1).
    pub(crate) fn locate(&self, uniform: f64) -> usize {
        let target = uniform * self.total();
        let running = &self.buffers.running;
        let block = running.iter().filter(|&&sum| sum <= target).count().min(running.len() - 1);
        let rest = (target - self.before_block(block)) / self.buffers.outer[block];
        let passed = self.within_block(block)[1..].iter().filter(|&&sum| sum <= rest).count();
        (block * BLOCK + passed).min(self.rungs - 1)
    }

    fn before_block(&self, block: usize) -> f64 {
        block.checked_sub(1).map_or(0.0, |previous| self.buffers.running[previous])
    }

    /// The sum over the block's earlier rungs, for each of its rungs, without the outer factor.
    #[inline(always)]
    fn within_block(&self, block: usize) -> [f64; BLOCK] {
        let tile = &self.table[block / LANES];
        let mut sums = [0.0; BLOCK];
        for j in 1..BLOCK {
            sums[j] = sums[j - 1] + tile[j - 1][block % LANES] * self.buffers.inner[j - 1];
        }
        sums
    }
}
