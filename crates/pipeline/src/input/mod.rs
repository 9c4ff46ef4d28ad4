//! Reading users' files: bytes → text → YAML nodes → typed settings, with the place of every error.

mod de;
mod error;
pub(crate) mod molecule;
mod node;
mod scale;
mod text;
mod values;
mod yaml;

pub use error::InputError;
pub(crate) use error::{Problem, unknown};
pub(crate) use node::Node;
pub use scale::Scale;
pub(crate) use text::{decode, gunzipped, read_file};
pub(crate) use values::{Count, List, or_by_scale};

/// Limits far above real use. Past them a file is refused at once.
pub(crate) mod limits {
    pub(crate) const YAML_BYTES: u64 = 1 << 20;
    pub(crate) const MOLECULE_BYTES: u64 = 1 << 30;
    pub(crate) const DATA_BYTES: u64 = 8 << 30;
    pub(crate) const NODES: usize = 200_000;
    pub(crate) const EXPANDED_TEXT: usize = 16 << 20;
    pub(crate) const DEPTH: usize = 32;
    pub(crate) const STAGES: usize = 256;
    pub(crate) const CASES: usize = 10_000;
    pub(crate) const RUNGS: u64 = 65_536;
    pub(crate) const CHAINS: u64 = 65_536;
    pub(crate) const CHAINS_IN_STAGE: u64 = 1 << 22;
    pub(crate) const BINS: u64 = 100_000;
    pub(crate) const ITERATIONS: u64 = 1_000_000_000_000;
    pub(crate) const STEPS: u64 = 1_000_000_000;
}

/// The tree of a YAML file's bytes.
pub(crate) fn parse_yaml(bytes: &[u8]) -> Result<Node, Problem> {
    yaml::parse(&decode(bytes))
}
