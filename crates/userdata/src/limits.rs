//! Limits far above real use. Past them a file is refused at once.

pub const YAML_BYTES: u64 = 1 << 20;
pub const MOLECULE_BYTES: u64 = 1 << 30;
pub const DATA_BYTES: u64 = 8 << 30;
pub const NODES: usize = 200_000;
pub const EXPANDED_TEXT: usize = 16 << 20;
pub const DEPTH: usize = 32;
pub const STAGES: usize = 256;
pub const CASES: usize = 10_000;
pub const RUNGS: u64 = 65_536;
pub const CHAINS: u64 = 65_536;
pub const CHAINS_IN_STAGE: u64 = 1 << 22;
pub const BINS: u64 = 100_000;
pub const ITERATIONS: u64 = 1_000_000_000_000;
pub const STEPS: u64 = 1_000_000_000;
