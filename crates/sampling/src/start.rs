//! The rungs and the configurations in which a case's chains begin.

use ladderlift_tempering::{Engine, Fault, Generator, Origin, Snapshot};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// Where chains start. The direction is always drawn at random.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    /// The first of the `rungs` for a `chain`, out of its case's `chains`.
    pub(crate) fn rung(
        self,
        rungs: usize,
        chain: usize,
        chains: usize,
        rng: &mut Generator,
    ) -> usize {
        match self {
            Self::Uniform => rng.random_range(0..rungs as u32) as usize,
            Self::Spread if chains >= rungs => chain * rungs / chains,
            Self::Spread => chain * (rungs - 1) / (chains - 1).max(1),
            Self::Coldest => rungs - 1,
            Self::Hottest => 0,
        }
    }
}

/// The configurations in which a case's chains begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origins {
    /// They lie in different basins, so that a run which has not mixed shows in the chains' disagreement.
    Apart,
    /// Each comes from [`Origin::Random`]. A few chains may then all share a basin.
    Random,
    /// All come from [`Origin::Reference`].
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
