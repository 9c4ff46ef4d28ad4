//! What a stage is: its keys, its cases, its inputs and its output. No kind of stage is known here.

mod case_keys;
mod cost;
mod doubts;
mod kind;
mod lineage;
mod monitor;
mod plan;
mod planner;
mod reader;
mod recheck;
mod selection;
mod storage;
mod sweep;
mod symbols;
mod system;
mod temperature;
mod variants;
mod work;

pub use case_keys::{Deviation, FlipName, KernelName, Sizes, fully_lifted};
pub use cost::Cost;
pub use doubts::Doubts;
pub use kind::{Kind, Stage};
pub use lineage::{LadderKind, Ladders, Lineage, RunLength, Variant};
pub use monitor::{Monitor, Unwatched};
pub use plan::{Plan, Planned};
pub use planner::plan;
pub use reader::{Chosen, ChosenLadders, Reader};
pub use recheck::{Recheck, rerun};
pub use selection::{Conditions, Selection};
pub use storage::Storage;
pub use sweep::{axis, sweep, varying_keys};
pub use symbols::{label, molecular_unit, subscripted, symbol, with_error, with_rounded_error};
pub use system::{Atoms, Correction, Curve, Derived, Kinetic, System};
pub use temperature::Unit;
pub use variants::Variants;
pub use work::{Inputs, Output, Work};
