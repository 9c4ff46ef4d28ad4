//! The rule that cuts a run into nearly independent blocks, whose scatter gives the errors.

use std::ops::Range;

use ladderlift_autocorrelation::blocks;

/// Whole chains are blocks if there are so many, and half as many visit each rung.
pub const ENOUGH_CHAINS: usize = 16;
/// Any further chains share the blocks of the first ones.
const MOST_CHAINS: usize = 128;
/// MBAR keeps a row of sums for each block and rung, so it takes no more than these.
const MOST_BLOCKS_IN_MEMORY: usize = 128;
const TAUS_A_STRETCH: f64 = 12.0;
const MOST_STRETCHES: usize = 32;

/// Each chain is one block, or is cut into stretches of time if chains are too few.
#[derive(Clone, Copy, Debug)]
pub struct Blocking {
    /// The number of chains that have blocks of their own.
    chains: usize,
    stretches: usize,
    /// So many chains in a row are the replicas of one ensemble, and share their blocks.
    replicas: usize,
}

impl Blocking {
    /// For so many `chains` that all move over the ladder, and whose τ is not known yet.
    pub fn new(chains: usize) -> Self {
        let chains = chains.clamp(1, MOST_CHAINS);
        let stretches =
            if chains >= ENOUGH_CHAINS { 1 } else { (2 * ENOUGH_CHAINS).div_ceil(chains) };
        Self { chains, stretches, replicas: 1 }
    }

    /// For `chains` that may keep to some of the `rungs`. So many `replicas` in a row are one ensemble.
    /// Their stretches are fitted to `tau`.
    pub fn fitted(rungs: &[u32], chains: &[Range<usize>], replicas: usize, tau: f64) -> Self {
        let visited = |rows: &[u32]| {
            let mut seen = vec![false; rows.iter().max().map_or(0, |&last| last as usize + 1)];
            rows.iter().for_each(|&rung| seen[rung as usize] = true);
            seen.into_iter().filter(|&seen| seen).count()
        };
        let pairs: usize = chains.iter().map(|chain| visited(&rungs[chain.clone()])).sum();
        let whole = Self { replicas, ..Self::new(chains.len() / replicas) };
        if whole.stretches == 1 && 2 * pairs >= ENOUGH_CHAINS * visited(rungs) {
            return whole;
        }
        // The more independent chains visit a rung, the fewer stretches each must give.
        let visitors = (pairs / visited(rungs).max(1)).clamp(1, whole.chains);
        let fewest = ENOUGH_CHAINS.div_ceil(visitors).clamp(2, 8);
        let stretches =
            blocks::count(typical_length(chains), TAUS_A_STRETCH * tau, fewest, MOST_STRETCHES);
        Self { stretches, ..whole }
    }

    /// The chains of one ensemble.
    pub fn replicas(self) -> usize {
        self.replicas
    }

    pub fn count(self) -> usize {
        self.chains * self.stretches
    }

    /// The block of a `row`, counted from 0, of a `chain` that has this `length`.
    #[inline]
    pub fn block(self, chain: usize, row: u64, length: u64) -> usize {
        let chain = if self.replicas > 1 { chain / self.replicas } else { chain };
        chain % self.chains * self.stretches + (row * self.stretches as u64 / length) as usize
    }

    /// The block of every row of `chains` that lie end to end in memory.
    pub(crate) fn of_rows(self, chains: &[Range<usize>]) -> Vec<u32> {
        let fewer =
            Self { chains: self.chains.min(MOST_BLOCKS_IN_MEMORY / self.stretches), ..self };
        let of_chain = |(index, chain): (usize, &Range<usize>)| {
            let length = chain.len() as u64;
            (0..length).map(move |row| fewer.block(index, row, length) as u32)
        };
        chains.iter().enumerate().flat_map(of_chain).collect()
    }

    /// Whether the stretches of a chain of this `length` are too short against `tau`.
    pub fn is_too_fine(self, length: f64, tau: f64) -> bool {
        self.stretches > 1 && blocks::are_too_short(length, self.stretches, tau)
    }
}

/// The length of the chain that the average row lies in.
pub(crate) fn typical_length(chains: &[Range<usize>]) -> f64 {
    let lengths = chains.iter().map(|chain| chain.len() as f64);
    lengths.clone().map(|length| length.powi(2)).sum::<f64>() / lengths.sum::<f64>()
}
