//! What chains cost in time and memory, whichever stage runs them. The constants are measured.

use ladderlift_tempering::Packing;

use crate::stage::System;

/// The seconds of a rung move and its bookkeeping.
const MOVE: f64 = 6e-8;
/// What each rung adds to a move that weighs them all.
const MOVE_PER_RUNG: f64 = 6e-10;
/// A chain alone in a batch is at most so many times as slow as in a full one.
const MOST_WASTE: f64 = 20.0;
/// A number of a snapshot in memory, and what a batch adds while it loads and saves it.
const BYTES_IN_SNAPSHOT: f64 = 36.0;
const BYTES_IN_BATCH: f64 = 130.0;
/// A chain's rung, generator and counts.
const BYTES_IN_CHAIN: f64 = 200.0;

/// Chains of one model that share its engine's batches.
pub(crate) struct Effort<'a> {
    system: &'a dyn System,
    packing: Packing,
    /// Replicas count as chains.
    pub(crate) chains: f64,
    /// The engine's own groups.
    pub(crate) pieces: f64,
}

/// How the `system`'s engine likes its chains. One that cannot start says so when it runs.
pub(crate) fn packing_of(system: &dyn System) -> Packing {
    system.engine().map_or(Packing::slots(1, 1), |engine| engine.packing())
}

impl<'a> Effort<'a> {
    /// `chains` has the number of chains of each case.
    pub(crate) fn new(
        system: &'a dyn System,
        packing: Packing,
        chains: impl Iterator<Item = usize> + Clone,
    ) -> Self {
        let pieces = chains.clone().map(|own| own.div_ceil(packing.chains_per_group) as f64).sum();
        Self { system, packing, chains: chains.map(|own| own as f64).sum(), pieces }
    }

    /// The engine's groups in a full batch.
    pub(crate) fn pieces_in_batch(&self) -> f64 {
        (self.packing.chains_per_batch / self.packing.chains_per_group) as f64
    }

    /// More threads than full batches gain nothing.
    pub(crate) fn threads(&self) -> usize {
        (self.pieces / self.pieces_in_batch()).ceil() as usize
    }

    /// The seconds of one chain's iteration of so many `steps`, in which it is measured so many
    /// `times`, with a move that weighs so many `rungs`.
    pub(crate) fn iteration(&self, steps: u64, times: u64, rungs: f64) -> f64 {
        let room = self.threads() as f64 * self.packing.chains_per_batch as f64;
        let step = self.system.seconds_per_step() * (room / self.chains).min(MOST_WASTE);
        (steps + times) as f64 * step + MOVE + MOVE_PER_RUNG * rungs
    }

    /// The seconds of starting the chains, and of saving them twice.
    pub(crate) fn start(&self) -> f64 {
        5e-7 * self.pieces * self.system.numbers_in_group()
    }

    /// The memory of all the chains between their batches.
    pub(crate) fn memory(&self) -> f64 {
        self.pieces * self.system.numbers_in_group() * BYTES_IN_SNAPSHOT
            + self.chains * BYTES_IN_CHAIN
    }

    /// What a thread adds, which runs at least so many of the engine's `pieces` at once.
    pub(crate) fn memory_per_thread(&self, pieces: f64) -> f64 {
        let pieces = pieces.max(self.pieces_in_batch()).min(self.pieces);
        pieces * self.system.numbers_in_group() * BYTES_IN_BATCH
    }

    /// The size of the chains' checkpoints.
    pub(crate) fn bytes(&self) -> f64 {
        9.0 * self.pieces * self.system.numbers_in_group() + BYTES_IN_CHAIN * self.chains
    }
}
