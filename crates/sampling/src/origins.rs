//! The configurations in which a case's chains begin.

use ladderlift_tempering::{Engine, Fault, Generator, Origin, Snapshot};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// The configurations in which a case's chains begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Origins {
    /// In different basins, so that a run which has not mixed shows in the chains' disagreement.
    Apart,
    /// Each from [`Origin::Random`]. A few chains may then all share a basin.
    Random,
    /// All from [`Origin::Reference`].
    Reference,
}

impl Origins {
    /// So many fair coins all fall alike only once in 30 000 runs.
    pub const APART_BY_CHANCE: usize = 16;

    /// The generator with which a `chain` starts, out of its case's `chains`.
    ///
    /// A model picks its basin by its first draw. Among few chains, that draw lies in the lower half
    /// of its range for the even ones, and in the upper half for the odd ones.
    pub(crate) fn stratified(self, mut rng: Generator, chain: usize, chains: usize) -> Generator {
        if self == Self::Apart && chains < Self::APART_BY_CHANCE {
            while rng.clone().random::<bool>() != (chain % 2 == 1) {
                rng.random::<bool>();
            }
        }
        rng
    }

    pub(crate) fn start(
        self,
        engine: &dyn Engine,
        generators: Vec<Generator>,
    ) -> Result<Snapshot, Fault> {
        match self {
            Self::Apart => engine.start_apart(generators),
            Self::Random => engine.start(Origin::Random, generators),
            Self::Reference => engine.start(Origin::Reference, generators),
        }
    }
}
