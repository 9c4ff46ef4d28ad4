//! The system being tempered, many chains at a time.
//!
//! Chains come in groups, each of one case, and groups share a batch. A group's numbers must not
//! depend on the other groups in its batch.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Generator, Path};

/// Which configuration a chain starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The same for every chain, as for a plotted history.
    Reference,
    /// Drawn so that no symmetry of the model is broken. Let the first draw pick the basin, so that
    /// even two chains start apart.
    Random,
}

/// How an engine likes its chains.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    /// The most chains in a group. It may affect the chains' numbers.
    pub chains_per_group: usize,
    /// The most chains in a batch. It affects the speed alone.
    pub chains_per_batch: usize,
}

impl Packing {
    /// Groups of up to `chains_per_group` that each take a whole slot of a batch's `slots`.
    pub fn slots(chains_per_group: usize, slots: usize) -> Self {
        Self { chains_per_group, chains_per_batch: chains_per_group * slots }
    }
}

/// An engine could not go on.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Fault {
    /// The chain at fault, counted through the batch, if it is one chain.
    pub chain: Option<usize>,
    pub cause: String,
}

impl Fault {
    /// A fault of the whole batch.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { chain: None, cause: cause.into() }
    }

    /// A fault of one chain.
    pub fn in_chain(chain: usize, cause: impl Into<String>) -> Self {
        Self { chain: Some(chain), cause: cause.into() }
    }
}

/// The configurations and generators of one group, in a form that any processor reads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot(ciborium::Value);

impl Snapshot {
    pub fn of(state: &impl Serialize) -> Result<Self, Fault> {
        let value = ciborium::Value::serialized(state);
        value.map(Self).map_err(|error| Fault::new(format!("cannot store the chains: {error}")))
    }

    pub fn open<T: DeserializeOwned>(&self) -> Result<T, Fault> {
        self.0
            .deserialized()
            .map_err(|error| Fault::new(format!("cannot restore the chains: {error}")))
    }
}

/// A model that advances many chains at once. [`Scalar`](crate::Scalar) makes one of any model.
pub trait Engine: Send + Sync {
    /// The names of what is measured beside β and the energy.
    fn observables(&self) -> Vec<String>;

    /// What the user should know before a long run, if anything.
    fn advice(&self) -> Option<String> {
        None
    }

    /// What its steps run on, if that is not this program.
    fn platform(&self) -> Option<String> {
        None
    }

    /// What the user should know of a `group` that has run.
    fn warnings(&self, _group: &Snapshot) -> Vec<String> {
        Vec::new()
    }

    /// Any second term of the path is the first of the observables.
    fn path(&self) -> Path {
        Path::Straight
    }

    fn packing(&self) -> Packing;

    /// The spacing of the energy levels, if they are discrete.
    fn energy_quantum(&self) -> Option<f64> {
        None
    }

    /// A new group with one chain for each generator.
    fn start(&self, origin: Origin, generators: Vec<Generator>) -> Result<Snapshot, Fault>;

    /// A new group whose chains lie in different basins, even where no symmetry relates those.
    fn start_apart(&self, generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        self.start(Origin::Random, generators)
    }

    /// A batch of these groups. Its chains are counted through the groups in order.
    fn load(&self, groups: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault>;
}

/// Chains in motion.
pub trait Batch {
    /// Tells of the next call of [`advance`](Self::advance), so that steps which run elsewhere can begin.
    fn announce(&mut self, _betas: &[f64], _steps: u64) {}

    /// Takes `steps` steps, each chain at its own β.
    fn advance(&mut self, betas: &[f64], steps: u64) -> Result<(), Fault>;

    /// Writes, chain after chain, the energy and then the observables.
    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault>;

    /// The positions of one chain's atoms, in nm, if the model has atoms.
    fn coordinates(&mut self, _chain: usize) -> Result<Vec<[f64; 3]>, Fault> {
        Err(Fault::new("this model has no atoms"))
    }

    /// The three box vectors of one chain, in nm, if the model has atoms in a periodic box.
    fn unit_cell(&mut self, _chain: usize) -> Result<Option<[[f64; 3]; 3]>, Fault> {
        Ok(None)
    }

    /// One snapshot for each group.
    fn save(&mut self) -> Result<Vec<Snapshot>, Fault>;
}
