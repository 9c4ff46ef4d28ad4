//! One way to move on one ladder, and how its chains are dealt into groups.

use std::ops::Range;

use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_tempering::{Engine, Exchange, Fault, Kernel, Ladder};

use crate::{Group, Origins, Seed, Start};

/// One kernel, or one rule of exchange, on one ladder.
#[non_exhaustive]
pub struct Case {
    /// How errors refer to the case.
    pub name: String,
    /// The ladder.
    pub ladder: Ladder,
    /// The kernel. It is not used under parallel tempering.
    pub kernel: Box<dyn Kernel>,
    /// The configurations in which the chains begin, in place of those that go with their [`Start`].
    pub origins: Option<Origins>,
    pub(crate) exchange: Option<Box<dyn Exchange>>,
}

impl Case {
    /// Simulated tempering, by `kernel` on `ladder`.
    pub fn new(name: impl Into<String>, ladder: Ladder, kernel: Box<dyn Kernel>) -> Self {
        Self { name: name.into(), ladder, kernel, origins: None, exchange: None }
    }

    /// Parallel tempering, by `exchange` on `ladder`, whose weights are not used.
    pub fn exchanging(
        name: impl Into<String>,
        ladder: Ladder,
        exchange: Box<dyn Exchange>,
    ) -> Self {
        let fixed = Family::named("fixed").expect("it is registered").kernel(Delta::ZERO);
        Self { exchange: Some(exchange), ..Self::new(name, ladder, fixed) }
    }

    /// The replicas of each chain: 1, or under parallel tempering one for each rung.
    pub fn replicas(&self) -> usize {
        if self.exchange.is_some() { self.ladder.rungs() } else { 1 }
    }

    /// The chains of each group, when the case has `chains` in all.
    ///
    /// A group has the fewest ensembles that fill seven eighths of the engine's own groups.
    pub fn deal(&self, engine: &dyn Engine, chains: usize) -> Vec<Range<usize>> {
        if self.exchange.is_none() {
            return Group::deal(engine, chains).collect();
        }
        let (room, rungs) = (engine.packing().chains_per_group, self.ladder.rungs());
        let fills =
            |&count: &usize| 8 * count * rungs >= 7 * (count * rungs).next_multiple_of(room);
        let size = (1..room).find(fills).unwrap_or(room);
        (0..chains).step_by(size).map(|first| first..chains.min(first + size)).collect()
    }

    /// Starts the chains `members`, out of the case's `chains`.
    ///
    /// Replicas start on every rung, so for them `start` only decides the configuration.
    pub fn start(
        &self,
        engine: &dyn Engine,
        seed: Seed,
        start: Start,
        members: Range<usize>,
        chains: usize,
    ) -> Result<Group, Fault> {
        let (origins, rungs) = (self.origins.unwrap_or(start.origins()), self.ladder.rungs());
        match self.exchange {
            Some(_) => Group::of_ensembles(engine, seed, origins, rungs, members, chains),
            None => Group::of_chains(engine, seed, (start, origins), rungs, members, chains),
        }
    }

    /// Starts every group of so many `chains`.
    pub fn start_all(
        &self,
        engine: &dyn Engine,
        seed: Seed,
        start: Start,
        chains: usize,
    ) -> Result<Vec<Group>, Fault> {
        self.deal(engine, chains)
            .into_iter()
            .map(|members| self.start(engine, seed, start, members, chains))
            .collect()
    }
}
