//! The double well with one chain a lane.

use fearless_simd::{Simd, dispatch, f64x8, prelude::*, u64x8};
use ladderlift_tempering::{Batch, Engine, Fault, Generator, Model, Origin, Packing, Snapshot};
use serde::{Deserialize, Serialize};

use super::DoubleWell;
use super::deviates::{exponential, normal_pair};
use crate::InstructionSet;
use crate::generators::{Generators, State, state_of};

/// Narrower registers take a group in several pieces, which hides the latency of a step.
const GROUP: usize = 8;

/// Deviates are made this many steps ahead, in a loop that does not wait for the walk.
const LOOKAHEAD: usize = 64;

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
        Ok(Box::new(WellBatch { engine: *self, groups }))
    }
}

struct WellBatch {
    engine: WellEngine,
    groups: Vec<Group>,
}

impl Batch for WellBatch {
    fn advance(&mut self, mut betas: &[f64], steps: u64) -> Result<(), Fault> {
        let WellEngine { well, instructions } = self.engine;
        for group in &mut self.groups {
            let own;
            (own, betas) = betas.split_at(group.x.len());
            dispatch!(instructions.level(), simd => advance_group(simd, well, group, own, steps));
        }
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        let chains = self.groups.iter().flat_map(|group| &group.x);
        for (&x, values) in chains.zip(values.as_chunks_mut().0) {
            *values = [self.engine.well.potential(x), x];
        }
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        self.groups.iter().map(Snapshot::of).collect()
    }
}

#[inline(always)]
fn advance_group<S: Simd>(simd: S, well: DoubleWell, group: &mut Group, betas: &[f64], steps: u64) {
    let mut generators = Generators::load(simd, &group.generators);
    let x = walk(simd, well, padded(simd, &group.x), padded(simd, betas), &mut generators, steps);
    group.x.copy_from_slice(&x.to_array()[..betas.len()]);
    generators.store(&mut group.generators);
}

#[inline(always)]
fn padded<S: Simd>(simd: S, values: &[f64]) -> f64x8<S> {
    let mut lanes = [1.0; GROUP];
    lanes[..values.len()].copy_from_slice(values);
    f64x8::load_array(simd, lanes)
}

/// Metropolis steps: a proposal is accepted when β·ΔU is at most an exponential deviate.
#[inline(always)]
fn walk<S: Simd>(
    simd: S,
    well: DoubleWell,
    mut x: f64x8<S>,
    beta: f64x8<S>,
    generators: &mut Generators<u64x8<S>>,
    steps: u64,
) -> f64x8<S> {
    // Energies are in units of the barrier.
    let temperature = f64x8::splat(simd, 1.0) / (beta * well.barrier);
    let mut energy = (x * x - 1.0) * (x * x - 1.0);
    let (mut jumps, mut allowances) = ([x; LOOKAHEAD], [x; LOOKAHEAD]);
    let mut left = steps;
    while left > 0 {
        let count = left.min(LOOKAHEAD as u64) as usize;
        for pair in &mut jumps.as_chunks_mut().0[..count.div_ceil(2)] {
            let [first, second] = normal_pair(simd, generators.next());
            *pair = [first * well.step, second * well.step];
        }
        for allowance in &mut allowances[..count] {
            *allowance = exponential(simd, generators.next()) * temperature;
        }
        for (&jump, &allowance) in jumps[..count].iter().zip(&allowances) {
            let proposal = x + jump;
            let stretch = proposal * proposal - 1.0;
            let accepted = (stretch * stretch).simd_le(energy + allowance);
            x = accepted.select(proposal, x);
            energy = accepted.select(stretch * stretch, energy);
        }
        left -= count as u64;
    }
    x
}
