//! The native engine's chains: one a lane, each a group of its own.

use std::convert::Infallible;
use std::sync::{Arc, OnceLock};

use fearless_simd::{Simd, dispatch, f32x8, prelude::*};
use ladderlift_tempering::{
    Batch, Engine, Fault, Generator, InstructionSet, Origin, Packing, Snapshot,
};
use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use super::System;
use super::integrator::Replicas;
use super::lanes::{Floats, Lanes};
use super::minimise::minimise;
use super::noise::Noise;
use super::real::Real;
use super::vector3::Vector3;
use crate::backbone::Backbone;
use crate::observables::Observables;
use crate::{Dynamics, Structure};

/// Langevin dynamics of a small molecule, with one replica in each lane of a vector register.
pub struct Native {
    system: Arc<System>,
    observables: Observables,
    backbone: Backbone,
    given: Vec<[f64; 3]>,
    minimised: OnceLock<Option<Vec<[f64; 3]>>>,
    dynamics: Dynamics,
    instructions: InstructionSet,
}

#[derive(Deserialize, Serialize)]
struct StoredChain {
    positions: Vec<[f64; 3]>,
    velocities: Vec<[f64; 3]>,
    /// The β to which the velocities belong. None before the first step, when they are drawn for β = 1.
    beta: Option<f64>,
    generator: [u32; 4],
}

impl Native {
    /// Chains start from `structure`, once it is minimised.
    pub fn new(
        system: Arc<System>,
        structure: &Structure,
        dynamics: Dynamics,
    ) -> Result<Self, Fault> {
        let given = structure.positions().to_vec();
        let (atoms, count) = (system.atoms(), given.len());
        if atoms != count {
            return Err(Fault::new(format!(
                "the System has {atoms} atoms, and the structure {count}"
            )));
        }
        let (observables, instructions) = (Observables::of(structure), InstructionSet::best());
        let (backbone, minimised) = (Backbone::of(structure), OnceLock::new());
        Ok(Self { system, observables, backbone, given, minimised, dynamics, instructions })
    }

    /// Uses these instructions in place of the fastest.
    pub fn instructions(self, instructions: InstructionSet) -> Self {
        Self { instructions, ..self }
    }

    fn lanes(&self) -> usize {
        fn lanes<S: Simd>(_: S) -> usize {
            S::f32s::LEN
        }
        dispatch!(self.instructions.level(), simd => lanes(simd))
    }

    fn start_one(&self, is_apart: bool, generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        let Ok([mut rng]) = <[Generator; 1]>::try_from(generators) else {
            return Err(Fault::new("a group has one chain"));
        };
        let mut positions =
            self.minimised.get_or_init(|| minimise(&self.system, &self.given)).clone();
        if is_apart && !self.backbone.is_empty() {
            let energy = |x: &[[f64; 3]]| {
                Ok::<_, Infallible>(self.system.evaluate(x).map_or(f64::NAN, |own| own.energy))
            };
            positions = positions.and_then(|own| {
                let Ok(turned) = self.backbone.turned(own, &mut rng, energy);
                minimise(&self.system, &turned)
            });
        }
        let positions = positions.ok_or_else(|| {
            Fault::new("the structure has atoms on top of each other, or far from its constraints")
        })?;
        let maxwell =
            |mass: &f64| [(); 3].map(|()| rng.sample::<f64, _>(StandardNormal) / mass.sqrt());
        let velocities = self.system.masses.iter().map(maxwell).collect();
        Snapshot::of(&StoredChain { positions, velocities, beta: None, generator: rng.random() })
    }

    /// The narrowest register that holds the chains.
    fn register<S: Simd>(&self, simd: S, states: &[StoredChain]) -> Box<dyn Batch + '_> {
        if const { S::f32s::LEN > 8 } && states.len() <= 8 {
            Box::new(Register::<S, f32x8<S>>::load(simd, self, states))
        } else {
            Box::new(Register::<S, S::f32s>::load(simd, self, states))
        }
    }
}

impl Engine for Native {
    fn observables(&self) -> Vec<String> {
        self.observables.names()
    }

    fn packing(&self) -> Packing {
        Packing::slots(1, self.lanes())
    }

    fn start(&self, _: Origin, generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        self.start_one(false, generators)
    }

    fn start_apart(&self, generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        self.start_one(true, generators)
    }

    fn load(&self, groups: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault> {
        let states: Vec<StoredChain> =
            groups.iter().map(|group| group.open()).collect::<Result<_, _>>()?;
        if !(1..=self.lanes()).contains(&states.len()) {
            return Err(Fault::new(format!("a batch has from 1 to {} chains", self.lanes())));
        }
        Ok(dispatch!(self.instructions.level(), simd => self.register(simd, &states)))
    }
}

/// The force field, compiled once for each width.
#[inline(never)]
pub(super) fn evaluate<S: Simd, V: Floats<S>>(
    simd: S,
    replicas: &mut Replicas<'_, Lanes<S, V>>,
    with_pairs: bool,
) {
    simd.vectorize(
        #[inline(always)]
        || replicas.evaluate(with_pairs),
    );
}

struct Register<'e, S: Simd, V: Floats<S>> {
    simd: S,
    observables: &'e Observables,
    replicas: Replicas<'e, Lanes<S, V>>,
    noise: Noise<S, V>,
    deviates: Vec<Vector3<Lanes<S, V>>>,
    /// Each chain has its β. The lanes past them copy the last chain.
    betas: Vec<Option<f64>>,
}

impl<'e, S: Simd, V: Floats<S>> Register<'e, S, V> {
    fn load(simd: S, engine: &'e Native, states: &[StoredChain]) -> Self {
        let zero = Lanes::new(V::splat(simd, 0.0));
        let state = |lane: usize| &states[lane.min(states.len() - 1)];
        let mut replicas = Replicas::new(&engine.system, engine.dynamics, zero);
        for lane in 0..V::LEN {
            let set = |all: &mut [Vector3<_>], own: &[[f64; 3]]| {
                all.iter_mut().zip(own).for_each(|(all, &own)| all.set_lane(lane, own));
            };
            set(&mut replicas.positions, &state(lane).positions);
            set(&mut replicas.velocities, &state(lane).velocities);
        }
        evaluate(simd, &mut replicas, true);
        Self {
            simd,
            observables: &engine.observables,
            deviates: vec![Vector3([zero; 3]); engine.system.atoms().next_multiple_of(2)],
            replicas,
            noise: Noise::load(simd, |lane| state(lane).generator),
            betas: states.iter().map(|state| state.beta).collect(),
        }
    }

    /// Brings the velocities to the chains' new `betas`, and returns √(kT).
    fn retune(&mut self, betas: &[f64]) -> Lanes<S, V> {
        let [mut scale, mut lag, mut warmth] = [self.replicas.potential; 3];
        for lane in 0..V::LEN {
            let chain = lane.min(betas.len() - 1);
            let (old, new) = (self.betas[chain], betas[chain]);
            scale.set_lane(lane, (old.unwrap_or(1.0) / new).sqrt());
            // Velocities that were just drawn hold no kick.
            lag.set_lane(lane, old.map_or(0.0, |_| 0.5));
            warmth.set_lane(lane, new.recip().sqrt());
        }
        self.replicas.scale_velocities(scale, lag);
        self.betas.iter_mut().zip(betas).for_each(|(own, &new)| *own = Some(new));
        warmth
    }
}

impl<S: Simd, V: Floats<S>> Batch for Register<'_, S, V> {
    fn advance(&mut self, betas: &[f64], steps: u64) -> Result<(), Fault> {
        const CENTRE_EVERY: u64 = 500;
        let warmth = self.retune(betas);
        for step in 0..steps {
            let breach = self.simd.vectorize(
                #[inline(always)]
                || {
                    if step % CENTRE_EVERY == 0 {
                        self.replicas.centre();
                    }
                    self.noise.fill(&mut self.deviates);
                    self.replicas.step(warmth, &self.deviates)
                },
            );
            evaluate(self.simd, &mut self.replicas, step + 1 == steps);
            let sound = |&chain: &usize| {
                breach.lane(chain) == 0.0 && self.replicas.potential.lane(chain).is_finite()
            };
            if let Some(chain) = (0..betas.len()).find(|chain| !sound(chain)) {
                let cause =
                    format!("the dynamics blew up in step {}; try a shorter time step", step + 1);
                return Err(Fault::in_chain(chain, cause));
            }
        }
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        let replicas = &self.replicas;
        for (chain, values) in values.chunks_mut(values.len() / self.betas.len()).enumerate() {
            let position = |atom: usize| replicas.positions[atom].lane(chain);
            let (potential, kinetic) = (replicas.potential.lane(chain), replicas.kinetic(chain));
            self.observables.write(potential, kinetic, position, values);
        }
        Ok(())
    }

    fn coordinates(&mut self, chain: usize) -> Result<Vec<[f64; 3]>, Fault> {
        Ok(self.replicas.positions.iter().map(|position| position.lane(chain)).collect())
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        let snapshot = |(chain, &beta)| {
            let own = |vectors: &[Vector3<Lanes<S, V>>]| {
                vectors.iter().map(|vector| vector.lane(chain)).collect()
            };
            Snapshot::of(&StoredChain {
                positions: own(&self.replicas.positions),
                velocities: own(&self.replicas.velocities),
                beta,
                generator: self.noise.state(chain),
            })
        };
        self.betas.iter().enumerate().map(snapshot).collect()
    }
}
