//! The native engine's chains: one a lane, each a group of its own.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::sync::{Arc, OnceLock};

use fearless_simd::{Simd, dispatch, f32x8, prelude::*};
use ladderlift_tempering::{
    Batch, Engine, Fault, Generator, InstructionSet, Origin, Packing, Path, Snapshot,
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
use crate::heating::on_rung;
use crate::{Dynamics, Heated, Heating, Observables, Structure, columns};

/// Langevin dynamics of a small molecule, with one replica in each lane of a vector register.
pub struct Native {
    system: Arc<System>,
    observables: Observables,
    heating: Option<Heating>,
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
    /// The rung to which the velocities belong. None before the first step, when they are drawn for β = 1.
    beta: Option<f64>,
    generator: [u32; 4],
    /// The peptide bonds that have turned over at some time.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    turned: BTreeSet<usize>,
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
        let (observables, instructions) =
            (Observables::new(structure, Vec::new()), InstructionSet::best());
        let (backbone, minimised) = (Backbone::of(structure), OnceLock::new());
        Ok(Self {
            system,
            observables,
            heating: None,
            backbone,
            given,
            minimised,
            dynamics,
            instructions,
        })
    }

    /// Measures these `observables` in place of the usual ones.
    pub fn measuring(self, observables: Observables) -> Self {
        Self { observables, ..self }
    }

    /// Lets the ladder heat only a part of the potential. A solute must be the whole molecule.
    pub fn heating(self, heating: Heating) -> Result<Self, Fault> {
        if matches!(&heating.part, Heated::Solute(solute) if !solute.is_everything) {
            return Err(Fault::new(
                "the native engine heats the whole molecule as its solute; for a part of it, use `engine: openmm`",
            ));
        }
        let mut system = Arc::unwrap_or_clone(self.system);
        system.terms = system.terms.heating(&heating.part);
        Ok(Self { system: Arc::new(system), heating: Some(heating), ..self })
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
        Snapshot::of(&StoredChain {
            positions,
            velocities,
            beta: None,
            generator: rng.random(),
            turned: BTreeSet::new(),
        })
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
        columns(self.heating.as_ref(), &self.observables, false)
    }

    fn warnings(&self, group: &Snapshot) -> Vec<String> {
        group.open().map_or(Vec::new(), |own: StoredChain| self.observables.warnings(&own.turned))
    }

    fn path(&self) -> Path {
        self.heating.as_ref().map_or(Path::Straight, Heating::path)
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
    engine: &'e Native,
    replicas: Replicas<'e, Lanes<S, V>>,
    noise: Noise<S, V>,
    deviates: Vec<Vector3<Lanes<S, V>>>,
    /// Each chain has its β. The lanes past them copy the last chain.
    betas: Vec<Option<f64>>,
    turned: Vec<BTreeSet<usize>>,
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
            let rung = state(lane).beta.map(|beta| on_rung(engine.heating.as_ref(), beta));
            replicas.lambda.set_lane(lane, rung.map_or(1.0, |own| own.1));
        }
        evaluate(simd, &mut replicas, true);
        Self {
            simd,
            engine,
            deviates: vec![Vector3([zero; 3]); engine.system.atoms().next_multiple_of(2)],
            replicas,
            noise: Noise::load(simd, |lane| state(lane).generator),
            betas: states.iter().map(|state| state.beta).collect(),
            turned: states.iter().map(|state| state.turned.clone()).collect(),
        }
    }

    /// Brings the velocities and the forces to the chains' new `betas`, and returns √(kT).
    fn retune(&mut self, betas: &[f64]) -> Lanes<S, V> {
        let ([mut scale, mut lag, mut warmth], heating) =
            ([self.replicas.potential; 3], self.engine.heating.as_ref());
        for lane in 0..V::LEN {
            let chain = lane.min(betas.len() - 1);
            let (old, (new, lambda)) = (
                self.betas[chain].map(|old| on_rung(heating, old).0),
                on_rung(heating, betas[chain]),
            );
            self.replicas.lambda.set_lane(lane, lambda);
            scale.set_lane(lane, (old.unwrap_or(1.0) / new).sqrt());
            // Velocities that were just drawn hold no kick.
            lag.set_lane(lane, old.map_or(0.0, |_| 0.5));
            warmth.set_lane(lane, new.recip().sqrt());
        }
        self.replicas.scale_velocities(scale, lag);
        if heating.is_some() && self.betas.iter().zip(betas).any(|(&old, &new)| old != Some(new)) {
            let before = self.replicas.forces.clone();
            evaluate(self.simd, &mut self.replicas, false);
            self.replicas.follow_forces(&before, lag);
        }
        self.betas.iter_mut().zip(betas).for_each(|(own, &new)| *own = Some(new));
        warmth
    }
}

impl<S: Simd, V: Floats<S>> Batch for Register<'_, S, V> {
    fn advance(&mut self, betas: &[f64], steps: u64) -> Result<(), Fault> {
        const CENTRE_EVERY: u64 = 500;
        let (warmth, is_free) = (self.retune(betas), !self.engine.system.terms.holds_positions());
        for step in 0..steps {
            let breach = self.simd.vectorize(
                #[inline(always)]
                || {
                    if is_free && step % CENTRE_EVERY == 0 {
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
        let (replicas, Native { observables, heating, .. }) = (&self.replicas, self.engine);
        for (chain, values) in values.chunks_mut(values.len() / self.betas.len()).enumerate() {
            let position = |atom: usize| replicas.positions[atom].lane(chain);
            let (potential, kinetic) = (replicas.potential.lane(chain), replicas.kinetic(chain));
            let values = match heating {
                Some(heating) => {
                    heating.write([replicas.solute.lane(chain), 0.0], &position, values)
                }
                None => values,
            };
            observables.write(potential, kinetic, &position, None, values);
            observables.watch(&position, &mut self.turned[chain]);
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
                turned: self.turned[chain].clone(),
            })
        };
        self.betas.iter().enumerate().map(snapshot).collect()
    }
}
