//! One way to move on one ladder, and how its chains start.

use std::ops::Range;

use ladderlift_tempering::{
    Direction, Engine, Exchange, Fault, Generator, Kernel, Ladder, Position,
};
use rand::RngExt;

use crate::group::Group;
use crate::seed::Seed;
use crate::start::{Origins, Start};

/// How the rungs change between two runs of steps.
pub(crate) enum RungMove {
    Kernel(Box<dyn Kernel>),
    Exchange(Box<dyn Exchange>),
}

/// One kernel, or one rule of exchange, on one ladder.
pub struct Case {
    /// How errors refer to the case.
    pub(crate) name: String,
    pub ladder: Ladder,
    pub(crate) rung_move: RungMove,
    /// The configurations in which the chains begin, in place of those that go with their [`Start`].
    pub origins: Option<Origins>,
}

impl Case {
    /// Simulated tempering, by `kernel` on `ladder`.
    pub fn new(name: impl Into<String>, ladder: Ladder, kernel: Box<dyn Kernel>) -> Self {
        Self { name: name.into(), ladder, rung_move: RungMove::Kernel(kernel), origins: None }
    }

    /// Parallel tempering, by `rule` on `ladder`, whose weights are not used.
    pub fn exchanging(name: impl Into<String>, ladder: Ladder, rule: Box<dyn Exchange>) -> Self {
        Self { name: name.into(), ladder, rung_move: RungMove::Exchange(rule), origins: None }
    }

    /// The replicas of each chain: 1, or under parallel tempering one for each rung.
    pub fn replicas(&self) -> usize {
        match self.rung_move {
            RungMove::Kernel(_) => 1,
            RungMove::Exchange(_) => self.ladder.rungs(),
        }
    }

    /// The chains of each group, when the case has `chains` in all.
    ///
    /// A group of ensembles has the fewest that fill seven eighths of the engine's own groups.
    pub fn deal(&self, engine: &dyn Engine, chains: usize) -> Vec<Range<usize>> {
        let (room, replicas) = (engine.packing().chains_per_group, self.replicas());
        let fills =
            |&count: &usize| 8 * count * replicas >= 7 * (count * replicas).next_multiple_of(room);
        let size = (1..room).find(fills).filter(|_| replicas > 1).unwrap_or(room);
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
        let stream = |name: String| -> Generator { seed.child(&name).generator() };
        let (mut positions, mut generators, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for chain in members.clone() {
            // Were each ensemble split evenly between the basins, trapped ensembles would all agree.
            let mut add = |position, name| {
                positions.push(position);
                steps.push(origins.stratified(stream(name), chain, chains));
            };
            let mut rng = stream(format!("rungs {chain}"));
            if let RungMove::Kernel(_) = self.rung_move {
                let rung = start.rung(rungs, chain, chains, &mut rng);
                let direction = if rng.random() { Direction::Up } else { Direction::Down };
                add(Position::new(rung, direction), format!("steps {chain}"));
            } else {
                (0..rungs)
                    .for_each(|k| add(Position::in_pairs(k, true), format!("steps {chain} {k}")));
            }
            generators.push(rng);
        }
        let pieces = steps.chunks(engine.packing().chains_per_group);
        Group::new(
            members.start,
            positions,
            generators,
            pieces.map(|own| origins.start(engine, own.into())),
        )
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
