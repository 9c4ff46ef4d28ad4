//! Unnormalised probabilities of all rungs, with the sums and the search that Gibbs moves need.
//!
//! Rungs come in blocks, and rung j of block b has the share `table[b][j]·inner[j]·outer[b]`.
//! On a ladder evenly spaced in β, exp(−β_k E) is a power of one number. The table is then fixed,
//! and a move costs one exponential and one multiply-add a rung.
//!
//! `N` chains share the table, one in each lane of a vector. No lane depends on another.

use std::array::from_fn;
use std::hint::select_unpredictable;

use fearless_simd::{Level, Simd, dispatch, f64x8, prelude::*};

const BLOCK: usize = 16;

/// Both factors of a share stay within e^±this, so that their product is a normal number.
const LARGEST_EXPONENT: f64 = 340.0;

pub(crate) type Table = Vec<[f64; BLOCK]>;

fn tabulate(table: &mut Table, rungs: usize, value: impl Fn(usize) -> f64) {
    table.clear();
    table.resize(rungs.div_ceil(BLOCK), [0.0; BLOCK]);
    table.as_flattened_mut().iter_mut().zip(0..rungs).for_each(|(own, rung)| *own = value(rung));
}

/// Fills `table` with the shares that have these logarithms. They go with a ratio of 1.
pub(crate) fn tabulate_logs(table: &mut Table, rungs: usize, log: impl Fn(usize) -> f64) {
    let largest = (0..rungs).map(&log).fold(f64::NEG_INFINITY, f64::max);
    tabulate(table, rungs, |k| libm::exp(log(k) - largest));
}

/// An evenly spaced ladder, written as p_k ∝ table_k·exp(−k·spacing·(E − centre)).
#[derive(Clone, Debug)]
pub(crate) struct Geometric {
    pub(crate) table: Table,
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

    /// The ratios exp(−spacing·(E − centre)), unless the powers of one could overflow.
    pub(crate) fn ratios<const N: usize>(&self, energies: [f64; N]) -> Option<[f64; N]> {
        let exponents: [f64; N] = from_fn(|lane| -self.spacing * (energies[lane] - self.centre));
        let highest_power = (self.table.len() * BLOCK) as f64;
        let fit = exponents.iter().all(|own| own.abs() * highest_power < LARGEST_EXPONENT);
        fit.then(|| from_fn(|lane| libm::exp(exponents[lane])))
    }
}

#[derive(Clone, Copy, Debug)]
struct Block<const N: usize> {
    outer: [f64; N],
    /// The sum of the shares in all earlier blocks.
    before: [f64; N],
}

/// The memory behind [`Shares`].
#[derive(Debug)]
pub(crate) struct Sums<const N: usize> {
    level: Level,
    inner: [[f64; N]; BLOCK],
    blocks: Vec<Block<N>>,
    total: [f64; N],
}

impl<const N: usize> Default for Sums<N> {
    fn default() -> Self {
        Self { level: Level::new(), inner: [[1.0; N]; BLOCK], blocks: Vec::new(), total: [0.0; N] }
    }
}

#[inline(always)]
fn times<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    from_fn(|lane| a[lane] * b[lane])
}

/// Σ_j `row[j]·inner[j]`, as two short sums, which overlap better than one long one.
///
/// A full vector takes Horner's rule, fused if it can be. That changes only the last bits, and so about
/// one move in 10¹³. A lone chain's sums reach stored tables, so they round alike on every processor.
#[inline(always)]
fn block_sum<S: Simd, const N: usize>(
    simd: S,
    row: &[f64; BLOCK],
    inner: &[[f64; N]; BLOCK],
) -> [f64; N] {
    if N != f64x8::<S>::LEN {
        return from_fn(|lane| {
            let half =
                |first| (first..BLOCK).step_by(2).fold(0.0, |sum, j| sum + row[j] * inner[j][lane]);
            half(0) + half(1)
        });
    }
    let (ratios, squares) =
        (f64x8::from_slice(simd, &inner[1]), f64x8::from_slice(simd, &inner[2]));
    let (mut even, mut odd) =
        (f64x8::splat(simd, row[BLOCK - 2]), f64x8::splat(simd, row[BLOCK - 1]));
    for &[first, second] in row.as_chunks().0.iter().rev().skip(1) {
        (even, odd) = (even.mul_add(squares, first), odd.mul_add(squares, second));
    }
    let sums = odd.mul_add(ratios, even);
    from_fn(|lane| sums[lane])
}

impl<const N: usize> Sums<N> {
    pub(crate) fn fill(&mut self, table: &Table, ratios: [f64; N]) {
        self.blocks.resize(table.len(), Block { outer: [0.0; N], before: [0.0; N] });
        dispatch!(self.level, simd => self.add_up(simd, table, ratios));
    }

    #[inline(always)]
    fn add_up<S: Simd>(&mut self, simd: S, table: &Table, ratios: [f64; N]) {
        let mut inner = [[1.0; N]; BLOCK];
        inner[1] = ratios;
        for j in 2..BLOCK {
            inner[j] = times(inner[j / 2], inner[j - j / 2]);
        }
        let across = times(inner[BLOCK / 2], inner[BLOCK / 2]);
        let (mut outer, mut total) = ([1.0; N], [0.0; N]);
        for (row, block) in table.iter().zip(&mut self.blocks) {
            *block = Block { outer, before: total };
            let shares = times(block_sum(simd, row, &inner), outer);
            total = from_fn(|lane| total[lane] + shares[lane]);
            outer = times(outer, across);
        }
        (self.inner, self.total) = (inner, total);
    }
}

/// The rungs' probabilities in each lane, times a constant of that lane.
#[derive(Clone, Copy)]
pub(crate) struct Shares<'a, const N: usize> {
    pub(crate) table: &'a [[f64; BLOCK]],
    pub(crate) sums: &'a Sums<N>,
    pub(crate) rungs: usize,
}

/// Where a rung's share lies, when all are laid end to end.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) below: f64,
    pub(crate) here: f64,
    pub(crate) total: f64,
}

impl Span {
    /// One comparison is one branch, which is nearly always right.
    pub(crate) fn holds(self, place: f64) -> bool {
        (place - (self.below + 0.5 * self.here)).abs() < 0.5 * self.here
    }

    /// The sums of the shares below it and above it.
    pub(crate) fn sides(self) -> [f64; 2] {
        [self.below, self.total - self.below - self.here]
    }
}

impl<const N: usize> Shares<'_, N> {
    #[inline]
    pub(crate) fn of(&self, lane: usize, rung: usize) -> f64 {
        let (block, j) = (rung / BLOCK, rung % BLOCK);
        self.table[block][j] * self.sums.inner[j][lane] * self.sums.blocks[block].outer[lane]
    }

    /// [`of`](Self::of) each rung in turn.
    pub(crate) fn all(&self, lane: usize) -> Vec<f64> {
        let mut all = Vec::with_capacity(self.rungs + BLOCK);
        for (row, block) in self.table.iter().zip(&self.sums.blocks) {
            let shares = row.iter().zip(&self.sums.inner);
            all.extend(shares.map(|(share, inner)| share * inner[lane] * block.outer[lane]));
        }
        all.truncate(self.rungs);
        all
    }

    /// Those over their total.
    pub(crate) fn probabilities(&self, lane: usize) -> impl Iterator<Item = f64> + use<N> {
        let scale = 1.0 / self.total(lane);
        self.all(lane).into_iter().map(move |share| share * scale)
    }

    pub(crate) fn total(&self, lane: usize) -> f64 {
        self.sums.total[lane]
    }

    #[inline]
    pub(crate) fn spans(&self, rungs: [usize; N]) -> [Span; N] {
        let within = self.within(from_fn(|lane| rungs[lane] / BLOCK));
        from_fn(|lane| {
            let (rung, block) = (rungs[lane], &self.sums.blocks[rungs[lane] / BLOCK]);
            let below = block.before[lane] + within[rung % BLOCK][lane] * block.outer[lane];
            Span { below, here: self.of(lane, rung), total: self.total(lane) }
        })
    }

    /// The rungs whose spans hold these `places`.
    #[inline]
    pub(crate) fn locate(&self, places: [f64; N]) -> [usize; N] {
        let blocks =
            passed(self.sums.blocks.len(), |block| &self.sums.blocks[block].before, places);
        let rests = from_fn(|lane| {
            let block = &self.sums.blocks[blocks[lane]];
            (places[lane] - block.before[lane]) / block.outer[lane]
        });
        let sums = self.within(blocks);
        let within = passed(BLOCK, |j| &sums[j], rests);
        from_fn(|lane| (blocks[lane] * BLOCK + within[lane]).min(self.rungs - 1))
    }

    /// The sum over a block's earlier rungs, for each of its rungs, without the outer factor.
    #[inline(always)]
    fn within(&self, blocks: [usize; N]) -> [[f64; N]; BLOCK] {
        let rows: [_; N] = from_fn(|lane| &self.table[blocks[lane]]);
        let mut sums = [[0.0; N]; BLOCK];
        for j in 1..BLOCK {
            sums[j] = from_fn(|lane| {
                sums[j - 1][lane] + rows[lane][j - 1] * self.sums.inner[j - 1][lane]
            });
        }
        sums
    }
}

/// The last of so many rising `sums` that is at most the place, in each lane, by bisection.
#[inline(always)]
fn passed<'s, const N: usize>(
    mut count: usize,
    sums: impl Fn(usize) -> &'s [f64; N],
    places: [f64; N],
) -> [usize; N] {
    let mut found = [0; N];
    while count > 1 {
        for lane in 0..N {
            let middle = found[lane] + count / 2;
            // No sum is negative, so the bits have the order of the numbers, and they compare faster.
            let is_past = sums(middle)[lane].to_bits() as i64 <= places[lane].to_bits() as i64;
            found[lane] = select_unpredictable(is_past, middle, found[lane]);
        }
        count -= count / 2;
    }
    found
}
