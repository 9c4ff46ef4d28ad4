//! What a checkpoint of a group of chains holds.

use ladderlift_sampling::{Group, Recorder, Tally, Traffic};
use ladderlift_tables::store::{Failure, Witness, checkpoint, files};
use serde::{Deserialize, Serialize};

use crate::stage::System;

pub(crate) type Saved = (Group, Ledger);

#[derive(Deserialize, Serialize)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) hash: String,
}

/// What a checkpoint holds beside the chains.
#[derive(Deserialize, Serialize)]
pub(crate) struct Ledger {
    /// The case's key, so that a checkpoint is of use even without its manifest.
    pub(crate) key: String,
    pub(crate) recorder: Recorder,
    pub(crate) tally: Option<Tally>,
    pub(crate) full: Vec<Part>,
    pub(crate) open: Option<Part>,
    /// The pieces of the trajectory.
    pub(crate) pieces: Vec<Part>,
    /// Whether the frames have unit cells. The first decides, since release 0.1.0 wrote none.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) has_cells: bool,
    /// The iteration of each frame, if they are those of one rung.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) framed: Vec<u64>,
    pub(crate) traffic: Option<Traffic>,
    pub(crate) witness: Option<Witness>,
    /// What the steps have run on, if not this program.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) platforms: Vec<String>,
}

/// The hash by which a run is checked. It covers the configurations, the rungs and every generator.
pub(crate) fn witness_of(group: &Group, system: &dyn System) -> Result<Option<Witness>, Failure> {
    let witness = Witness {
        iterations: group.done(),
        hash: files::hash(&checkpoint::encode(group)?),
        rounding: system.rounding().map(String::from),
    };
    Ok(system.is_repeatable().then_some(witness))
}
