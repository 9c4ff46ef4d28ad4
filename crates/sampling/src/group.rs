//! A few chains of one case, with everything needed to go on.

use std::ops::Range;

use ladderlift_tempering::{Direction, Engine, Fault, Generator, Position, Snapshot};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::{Origins, Seed};

/// Where chains start. The direction is always drawn at random.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// On a uniformly drawn rung.
    Uniform,
    /// Spread evenly from the first rung to the last.
    Spread,
    /// On the highest β, in the model's reference configuration.
    Coldest,
    /// On the lowest β, in the model's reference configuration.
    Hottest,
}

impl Start {
    /// The configurations that go with it, unless a [`Case`](crate::Case) names others.
    pub fn origins(self) -> Origins {
        match self {
            Self::Uniform | Self::Spread => Origins::Random,
            Self::Coldest | Self::Hottest => Origins::Reference,
        }
    }
}

/// The state of a group of chains between two iterations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    first_chain: usize,
    pub(crate) done: u64,
    /// One for each chain, or for each replica of each chain in turn.
    pub(crate) positions: Vec<Position>,
    /// One for each chain's rung moves; the engine has generators of its own.
    pub(crate) generators: Vec<Generator>,
    configurations: Snapshot,
    /// Those of the chains or replicas that did not fit into one of the engine's groups.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    further: Vec<Snapshot>,
}

impl Group {
    /// The chains of each group, when a case has `chains` in all.
    pub fn deal(engine: &dyn Engine, chains: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let size = engine.packing().chains_per_group;
        (0..chains).step_by(size).map(move |first| first..chains.min(first + size))
    }

    /// Starts the chains `members`, out of a case's `chains`, on a ladder of `rungs`.
    pub fn start(
        engine: &dyn Engine,
        seed: Seed,
        start: Start,
        rungs: usize,
        members: Range<usize>,
        chains: usize,
    ) -> Result<Self, Fault> {
        Self::of_chains(engine, seed, (start, start.origins()), rungs, members, chains)
    }

    pub(crate) fn of_chains(
        engine: &dyn Engine,
        seed: Seed,
        (start, origins): (Start, Origins),
        rungs: usize,
        members: Range<usize>,
        chains: usize,
    ) -> Result<Self, Fault> {
        let streams = |purpose: &str| -> Vec<Generator> {
            members
                .clone()
                .map(|chain| seed.child(&format!("{purpose} {chain}")).generator())
                .collect()
        };
        let mut generators = streams("rungs");
        let position = |(chain, rng): (usize, &mut Generator)| {
            let rung = match start {
                Start::Uniform => rng.random_range(0..rungs as u32) as usize,
                Start::Spread if chains >= rungs => chain * rungs / chains,
                Start::Spread => chain * (rungs - 1) / (chains - 1).max(1),
                Start::Coldest => rungs - 1,
                Start::Hottest => 0,
            };
            Position::new(rung, if rng.random() { Direction::Up } else { Direction::Down })
        };
        let positions = members.clone().zip(&mut generators).map(position).collect();
        let steps = members.clone().zip(streams("steps"));
        let steps =
            Vec::from_iter(steps.map(|(chain, rng)| origins.stratified(rng, chain, chains)));
        let (configurations, further) = start_pieces(engine, origins, &steps)?;
        let first_chain = members.start;
        Ok(Self { first_chain, done: 0, positions, generators, configurations, further })
    }

    /// Starts the ensembles `members`, each with one replica on each of the `rungs`.
    pub(crate) fn of_ensembles(
        engine: &dyn Engine,
        seed: Seed,
        origins: Origins,
        rungs: usize,
        members: Range<usize>,
        chains: usize,
    ) -> Result<Self, Fault> {
        let replicas =
            || members.clone().flat_map(|chain| (0..rungs).map(move |rung| (chain, rung)));
        // Were each ensemble split evenly between the basins, trapped ensembles would all agree.
        let stream = |(chain, rung)| {
            let rng = seed.child(&format!("steps {chain} {rung}")).generator();
            origins.stratified(rng, chain, chains)
        };
        let streams = Vec::from_iter(replicas().map(stream));
        let (configurations, further) = start_pieces(engine, origins, &streams)?;
        Ok(Self {
            first_chain: members.start,
            done: 0,
            positions: replicas().map(|(_, rung)| Position::in_pairs(rung, true)).collect(),
            generators: members
                .clone()
                .map(|chain| seed.child(&format!("rungs {chain}")).generator())
                .collect(),
            configurations,
            further,
        })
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

/// The engine's own groups for these `streams`: the first, and any further ones.
fn start_pieces(
    engine: &dyn Engine,
    origins: Origins,
    streams: &[Generator],
) -> Result<(Snapshot, Vec<Snapshot>), Fault> {
    let pieces = streams.chunks(engine.packing().chains_per_group);
    let mut pieces = pieces.map(|own| origins.start(engine, own.into()));
    let first = pieces.next().unwrap_or_else(|| Err(Fault::new("a group needs a chain")))?;
    Ok((first, pieces.collect::<Result<_, _>>()?))
}
