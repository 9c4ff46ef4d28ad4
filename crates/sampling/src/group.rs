//! A few chains of one case, with everything needed to go on.

use std::ops::Range;

use ladderlift_tempering::{Direction, Engine, Fault, Generator, Origin, Position, Snapshot};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::Seed;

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

/// The state of a group of chains between two iterations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    first_chain: usize,
    pub(crate) done: u64,
    pub(crate) positions: Vec<Position>,
    /// For the rung moves; the engine has generators of its own.
    pub(crate) generators: Vec<Generator>,
    pub(crate) configurations: Snapshot,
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
        let origin = match start {
            Start::Uniform | Start::Spread => Origin::Random,
            Start::Coldest | Start::Hottest => Origin::Reference,
        };
        let configurations = engine.start(origin, streams("steps"))?;
        Ok(Self { first_chain: members.start, done: 0, positions, generators, configurations })
    }

    /// The group's chains, counted within their case.
    pub fn chains(&self) -> Range<usize> {
        self.first_chain..self.first_chain + self.positions.len()
    }

    /// The iterations done, observed or not.
    pub fn done(&self) -> u64 {
        self.done
    }

    /// Where the chains stand.
    pub fn positions(&self) -> &[Position] {
        &self.positions
    }

    /// Keeps the chains as they are and counts their iterations from zero, for a new schedule.
    pub fn restart(&mut self) {
        self.done = 0;
    }
}
