//! The double well with one chain a lane.

use fearless_simd::{Simd, dispatch, f64x8, prelude::*, u64x8};
use ladderlift_tempering::{
    Batch, Engine, Fault, Generator, InstructionSet, Model, Origin, Packing, Snapshot,
};
use serde::{Deserialize, Serialize};

use super::DoubleWell;
use super::deviates::TwoSteps;
use crate::generators::{Generators, State, state_of};

/// Narrower registers take a group in several pieces, which hides the latency of a step.
const GROUP: usize = 8;

/// Deviates are made this many steps ahead, in loops so short that a processor overlaps them.
const LOOKAHEAD: usize = 10;

#[derive(Clone, Copy)]
pub(super) struct WellEngine {
    pub(super) well: DoubleWell,
    pub(super) instructions: InstructionSet,
}

#[derive(Serialize, Deserialize)]
struct Group {
    x: Vec<f64>,
    generators: Vec<State>,
}

impl Engine for WellEngine {
    fn observables(&self) -> Vec<String> {
        self.well.observables()
    }

    fn packing(&self) -> Packing {
        Packing::slots(GROUP, 1)
    }

    fn start(&self, origin: Origin, mut generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        if generators.len() > GROUP {
            return Err(Fault::new(format!("a group has at most {GROUP} chains")));
        }
        let x = generators.iter_mut().map(|rng| self.well.start(origin, rng)).collect();
        Snapshot::of(&Group { x, generators: generators.iter().map(state_of).collect() })
    }

    fn load(&self, groups: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault> {
        let groups = groups.iter().map(|group| group.open()).collect::<Result<_, _>>()?;
        Ok(dispatch!(self.instructions.level(), simd => WellBatch::boxed(simd, self.well, groups)))
    }
}

/// A group in its lanes.
struct Loaded<S: Simd> {
    chains: usize,
    x: f64x8<S>,
    generators: Generators<u64x8<S>>,
}

struct WellBatch<S: Simd> {
    simd: S,
    well: DoubleWell,
    groups: Vec<Loaded<S>>,
    ahead: [TwoSteps<S>; LOOKAHEAD / 2],
}

impl<S: Simd> WellBatch<S> {
    fn boxed(simd: S, well: DoubleWell, groups: Vec<Group>) -> Box<dyn Batch> {
        let ahead = [TwoSteps::new(simd); LOOKAHEAD / 2];
        let load = |Group { x, generators }| Loaded {
            chains: x.len(),
            x: padded(simd, &x),
            generators: Generators::load(simd, &generators),
        };
        Box::new(Self { simd, well, groups: groups.into_iter().map(load).collect(), ahead })
    }
}

impl<S: Simd> Batch for WellBatch<S> {
    fn advance(&mut self, mut betas: &[f64], steps: u64) -> Result<(), Fault> {
        let Self { simd, well, groups, ahead } = self;
        for Loaded { chains, x, generators } in groups {
            let own;
            (own, betas) = betas.split_at(*chains);
            simd.vectorize(
                #[inline(always)]
                || *x = walk(*well, *x, padded(*simd, own), generators, ahead, steps),
            );
        }
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        let mut values = values.as_chunks_mut().0.iter_mut();
        for group in &self.groups {
            for (&x, values) in group.x.as_slice()[..group.chains].iter().zip(&mut values) {
                *values = [self.well.potential(x), x];
            }
        }
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        let snapshot = |group: &Loaded<S>| {
            let mut generators = vec![State::default(); group.chains];
            group.generators.store(&mut generators);
            Snapshot::of(&Group { x: group.x.as_slice()[..group.chains].to_vec(), generators })
        };
        self.groups.iter().map(snapshot).collect()
    }
}

#[inline(always)]
fn padded<S: Simd>(simd: S, values: &[f64]) -> f64x8<S> {
    f64x8::from_fn(
        simd,
        #[inline(always)]
        |lane| values.get(lane).copied().unwrap_or(1.0),
    )
}

/// The chains' positions and energies. Energies are in units of the barrier.
struct Walkers<S: Simd> {
    x: f64x8<S>,
    energy: f64x8<S>,
}

impl<S: Simd> Walkers<S> {
    #[inline(always)]
    fn at(x: f64x8<S>) -> Self {
        let stretch = x.mul_add_precise(x, -1.0);
        Self { x, energy: stretch * stretch }
    }

    /// One Metropolis step. The jump may raise the energy by the allowance, an exponential deviate over β.
    #[inline(always)]
    fn step(&mut self, [jump, allowance]: [f64x8<S>; 2]) {
        let proposal = Self::at(self.x + jump);
        let accepted = proposal.energy.simd_le(self.energy + allowance);
        self.x = accepted.select(proposal.x, self.x);
        self.energy = accepted.select(proposal.energy, self.energy);
    }
}

#[inline(always)]
fn walk<S: Simd>(
    well: DoubleWell,
    x: f64x8<S>,
    beta: f64x8<S>,
    generators: &mut Generators<u64x8<S>>,
    ahead: &mut [TwoSteps<S>],
    steps: u64,
) -> f64x8<S> {
    let temperature = f64x8::splat(x.token(), 1.0) / (beta * well.barrier);
    let mut walkers = Walkers::at(x);
    let (mut left, mut own) = (steps, *generators);
    let pairs = |steps: u64| steps.div_ceil(2).min(LOOKAHEAD as u64 / 2) as usize;
    for two in &mut ahead[..pairs(left)] {
        two.bits = [own.next(), own.next(), own.next()];
    }
    while left > 0 {
        let count = left.min(LOOKAHEAD as u64) as usize;
        let ahead = &mut ahead[..count.div_ceil(2)];
        left -= count as u64;
        for two in &mut *ahead {
            two.reduce();
        }
        for two in &mut *ahead {
            two.turn();
        }
        for two in &mut *ahead {
            two.expand();
        }
        for two in &mut *ahead {
            two.split(well.step, temperature);
        }
        // Each step waits for the one before. That time goes into the bits of the next round.
        let (refilled, spent) = ahead[..count / 2].split_at_mut(pairs(left));
        for two in refilled {
            walkers.step(two.deviates(0));
            two.bits[0] = own.next();
            two.bits[1] = own.next();
            walkers.step(two.deviates(1));
            two.bits[2] = own.next();
        }
        for two in spent {
            walkers.step(two.deviates(0));
            walkers.step(two.deviates(1));
        }
        if count % 2 == 1 {
            walkers.step(ahead[count / 2].deviates(0));
        }
    }
    *generators = own;
    walkers.x
}
