//! Any model as an engine.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Batch, Engine, Fault, Generator, Model, Origin, Packing, Snapshot};

/// Runs a [`Model`]'s chains one after another.
#[derive(Clone, Debug)]
pub struct Scalar<M>(pub M);

type Group<M> = Vec<(<M as Model>::Configuration, Generator)>;

impl<M> Engine for Scalar<M>
where
    M: Model<Configuration: Serialize + DeserializeOwned> + Send + Sync,
{
    fn observables(&self) -> Vec<String> {
        self.0.observables()
    }

    fn packing(&self) -> Packing {
        Packing::slots(4, 1)
    }

    fn start(&self, origin: Origin, generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        let chains = generators.into_iter().map(|mut rng| (self.0.start(origin, &mut rng), rng));
        Snapshot::of(&chains.collect::<Group<M>>())
    }

    fn load(&self, groups: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault> {
        let groups = groups.iter().map(|group| group.open()).collect::<Result<_, _>>()?;
        Ok(Box::new(ScalarBatch { model: &self.0, width: 1 + self.0.observables().len(), groups }))
    }
}

struct ScalarBatch<'m, M: Model> {
    model: &'m M,
    width: usize,
    groups: Vec<Group<M>>,
}

impl<M: Model<Configuration: Serialize>> Batch for ScalarBatch<'_, M> {
    fn advance(&mut self, betas: &[f64], steps: u64) -> Result<(), Fault> {
        for ((configuration, rng), &beta) in self.groups.iter_mut().flatten().zip(betas) {
            for _ in 0..steps {
                self.model.step(configuration, beta, rng);
            }
        }
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        for ((configuration, _), values) in
            self.groups.iter().flatten().zip(values.chunks_mut(self.width))
        {
            values[0] = self.model.energy(configuration);
            self.model.observe(configuration, &mut values[1..]);
        }
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        self.groups.iter().map(Snapshot::of).collect()
    }
}
