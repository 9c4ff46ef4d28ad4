//! A few chains of one case, with everything needed to go on.

use std::ops::Range;

use ladderlift_tempering::{Engine, Fault, Generator, Position, Snapshot};
use serde::{Deserialize, Serialize};

/// The state of a group of chains between two iterations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    first_chain: usize,
    pub(crate) done: u64,
    /// Each chain has a position, or each of its replicas in turn.
    pub(crate) positions: Vec<Position>,
    /// Each chain's rung moves have a generator; the engine has generators of its own.
    pub(crate) generators: Vec<Generator>,
    configurations: Snapshot,
    /// The configurations that did not fit into one of the engine's groups.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    further: Vec<Snapshot>,
}

impl Group {
    /// The `pieces` are the engine's own groups, which hold the configurations.
    pub(crate) fn new(
        first_chain: usize,
        positions: Vec<Position>,
        generators: Vec<Generator>,
        mut pieces: impl Iterator<Item = Result<Snapshot, Fault>>,
    ) -> Result<Self, Fault> {
        let configurations = pieces.next().ok_or(Fault::new("a group needs a chain"))??;
        let further = pieces.collect::<Result<_, _>>()?;
        Ok(Self { first_chain, done: 0, positions, generators, configurations, further })
    }

    /// The group's chains, counted within their case.
    pub fn chains(&self) -> Range<usize> {
        self.first_chain..self.first_chain + self.generators.len()
    }

    /// The replicas of each chain.
    pub(crate) fn replicas(&self) -> usize {
        self.positions.len() / self.generators.len().max(1)
    }

    /// Each of the engine's own groups, with its number of replicas. All but the last have `room` of them.
    pub(crate) fn pieces(&self, room: usize) -> impl Iterator<Item = (&Snapshot, usize)> {
        let last = self.positions.len().saturating_sub(room * self.further.len());
        let sizes = std::iter::repeat_n(room, self.further.len()).chain([last]);
        [&self.configurations].into_iter().chain(&self.further).zip(sizes)
    }

    /// What the `engine` has to say of these chains.
    pub fn warnings(&self, engine: &dyn Engine) -> Vec<String> {
        let pieces = [&self.configurations].into_iter().chain(&self.further);
        pieces.flat_map(|piece| engine.warnings(piece)).collect()
    }

    pub(crate) fn pieces_mut(&mut self) -> impl Iterator<Item = &mut Snapshot> {
        [&mut self.configurations].into_iter().chain(&mut self.further)
    }

    /// The iterations done, observed or not.
    pub fn done(&self) -> u64 {
        self.done
    }

    /// Where the chains stand, or each of their replicas in turn.
    pub fn positions(&self) -> &[Position] {
        &self.positions
    }

    /// Keeps the chains as they are and counts their iterations from zero, for a new schedule.
    pub fn restart(&mut self) {
        self.done = 0;
    }
}
