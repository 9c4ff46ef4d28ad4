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

/// Deviates are made this many steps ahead, in short loops that a processor can overlap.
const LOOKAHEAD: usize = 100;

/// Each step waits for the one before. That time goes into the trials so many pairs of steps ahead.
const LEAD: usize = 2;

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

struct WellBatch<S: Simd> {
    simd: S,
    well: DoubleWell,
    groups: Vec<Group>,
    ahead: [TwoSteps<S>; LOOKAHEAD / 2],
}

impl<S: Simd> WellBatch<S> {
    fn boxed(simd: S, well: DoubleWell, groups: Vec<Group>) -> Box<dyn Batch> {
        let ahead = [TwoSteps::draw([u64x8::splat(simd, 0); 3]); LOOKAHEAD / 2];
        Box::new(Self { simd, well, groups, ahead })
    }
}

impl<S: Simd> Batch for WellBatch<S> {
    fn advance(&mut self, mut betas: &[f64], steps: u64) -> Result<(), Fault> {
        let Self { simd, well, groups, ahead } = self;
        for group in groups {
            let own;
            (own, betas) = betas.split_at(group.x.len());
            simd.vectorize(
                #[inline(always)]
                || {
                    let mut generators = Generators::load(*simd, &group.generators);
                    let (x, betas) = (padded(*simd, &group.x), padded(*simd, own));
                    let x = walk(*well, x, betas, &mut generators, ahead, steps);
                    group.x.copy_from_slice(&x.to_array()[..own.len()]);
                    generators.store(&mut group.generators);
                },
            );
        }
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        let chains = self.groups.iter().flat_map(|group| &group.x);
        for (&x, values) in chains.zip(values.as_chunks_mut().0) {
            *values = [self.well.potential(x), x];
        }
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        self.groups.iter().map(Snapshot::of).collect()
    }
}

#[inline(always)]
fn padded<S: Simd>(simd: S, values: &[f64]) -> f64x8<S> {
    let mut lanes = [1.0; GROUP];
    lanes[..values.len()].copy_from_slice(values);
    f64x8::load_array(simd, lanes)
}

/// The chains' positions and energies. Energies are in units of the barrier.
struct Walkers<S: Simd> {
    x: f64x8<S>,
    energy: f64x8<S>,
}

/// A proposed jump, and the most that it may raise the energy: an exponential deviate over β.
#[derive(Clone, Copy)]
struct Trial<S: Simd> {
    jump: f64x8<S>,
    allowance: f64x8<S>,
}

impl<S: Simd> Walkers<S> {
    #[inline(always)]
    fn at(x: f64x8<S>) -> Self {
        let stretch = x * x - 1.0;
        Self { x, energy: stretch * stretch }
    }

    /// One Metropolis step.
    #[inline(always)]
    fn step(&mut self, trial: Trial<S>) {
        let proposal = Self::at(self.x + trial.jump);
        let accepted = proposal.energy.simd_le(self.energy + trial.allowance);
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
    let mut trials = [[Trial { jump: x, allowance: x }; 2]; LEAD];
    let (mut left, mut own) = (steps, *generators);
    while left > 0 {
        let count = left.min(LOOKAHEAD as u64) as usize;
        let ahead = &mut ahead[..count.div_ceil(2)];
        for two in &mut *ahead {
            *two = TwoSteps::draw([own.next(), own.next(), own.next()]);
        }
        for two in &mut *ahead {
            two.reduce();
        }
        for two in &mut *ahead {
            two.expand();
        }
        for pair in 0..ahead.len() + LEAD {
            let trials = &mut trials[pair % LEAD];
            if let Some(due) = pair.checked_sub(LEAD) {
                walkers.step(trials[0]);
                if 2 * due + 1 < count {
                    walkers.step(trials[1]);
                }
            }
            if let Some(two) = ahead.get(pair) {
                let (jumps, deviates) = (two.normals(well.step), two.exponentials());
                trials[0] = Trial { jump: jumps[0], allowance: deviates[0] * temperature };
                trials[1] = Trial { jump: jumps[1], allowance: deviates[1] * temperature };
            }
        }
        left -= count as u64;
    }
    *generators = own;
    walkers.x
}
