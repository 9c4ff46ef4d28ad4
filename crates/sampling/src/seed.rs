//! Independent random streams by name.

use ladderlift_tempering::Generator;
use rand::SeedableRng;

/// A node in a tree of seeds. Streams are named, not counted, so adding one leaves the rest alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    pub fn new(seed: u64) -> Self {
        Self(blake3::hash(&seed.to_le_bytes()).into())
    }

    /// The seed of the part called `name`.
    pub fn child(self, name: &str) -> Self {
        Self(blake3::keyed_hash(&self.0, name.as_bytes()).into())
    }

    pub fn generator(self) -> Generator {
        Generator::from_seed(self.0)
    }
}
