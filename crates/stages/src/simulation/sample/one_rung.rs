//! Frames of one rung alone: which rung that is, and the table `frames`, which lists them.

use std::borrow::Cow;
use std::str::FromStr;

use ladderlift_molecules::BOLTZMANN;
use ladderlift_sampling::Job;
use ladderlift_tables::records::{ByCase, CaseId};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use super::parts::PartWriter;
use crate::yaml::or_by_scale;

/// So that a rung can be named by its temperature in whole kelvin.
const KELVIN_TOLERANCE: f64 = 0.5;

ladderlift_tables::record! {
    /// When each frame of a chain's trajectory was taken. The frames of one rung are unevenly
    /// spaced.
    pub(crate) struct FrameRow in "frames" {
        /// The chain, counted from 0.
        chain: usize,
        /// The frame's place in the chain's DCD file, counted from 0.
        frame: usize,
        /// The iteration at which it was taken.
        iteration: u64,
        /// The rung, counted from 0, the hottest.
        rung: usize,
    }
}

/// Adds the frames of a `case`'s finished `jobs` to the `table`. Returns a warning if there are none.
pub(crate) fn list_frames(
    table: &mut ByCase<FrameRow>,
    case: &CaseId,
    rung: usize,
    jobs: &[Job<'_, PartWriter<'_>>],
) -> Option<String> {
    for job in jobs {
        let chain = job.group.chains().start;
        for (frame, &iteration) in job.observer.ledger.framed.iter().enumerate() {
            table.push(case, FrameRow { chain, frame, iteration, rung });
        }
    }
    jobs.iter().all(|job| job.observer.ledger.framed.is_empty()).then(|| {
        format!(
            "{case}: no chain was on rung {rung} when a frame was due, so there is no trajectory"
        )
    })
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(try_from = "String", rename_all = "lowercase")]
pub(crate) enum RungName {
    Coldest,
    Hottest,
    All,
    #[serde(untagged)]
    Index(usize),
}

impl TryFrom<String> for RungName {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match text.to_lowercase().as_str() {
            "coldest" => Ok(Self::Coldest),
            "hottest" => Ok(Self::Hottest),
            "all" => Ok(Self::All),
            number => usize::from_str(number).map(Self::Index).map_err(|_| {
                format!(
                    "expected `coldest`, `hottest`, `all` or the number of a rung, found `{text}`"
                )
            }),
        }
    }
}

impl JsonSchema for RungName {
    fn schema_name() -> Cow<'static, str> {
        "rung".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        or_by_scale(&json_schema!({
            "anyOf": [{"enum": ["coldest", "hottest", "all"]}, {"type": "integer", "minimum": 0}]
        }))
    }
}

impl RungName {
    /// Its place on a ladder of so many `rungs`, or the last of its places.
    pub(crate) fn among(self, rungs: usize) -> Result<usize, String> {
        match self {
            Self::Coldest | Self::All => Ok(rungs - 1),
            Self::Hottest => Ok(0),
            Self::Index(rung) if rung < rungs => Ok(rung),
            Self::Index(rung) => Err(format!(
                "a ladder of {rungs} rungs has no rung {rung}: they count from 0, the hottest; for a temperature, use `trajectory_kelvin`"
            )),
        }
    }
}

/// The rung whose temperature is `kelvin`.
pub(crate) fn at_kelvin(kelvin: f64, betas: &[f64]) -> Result<usize, String> {
    let rungs = betas.iter().map(|beta| 1.0 / (BOLTZMANN * beta)).enumerate();
    let gap = |own: f64| (own - kelvin).abs();
    let (rung, nearest) =
        rungs.min_by(|a, b| gap(a.1).total_cmp(&gap(b.1))).expect("a ladder has rungs");
    if gap(nearest) <= KELVIN_TOLERANCE + 1e-9 {
        return Ok(rung);
    }
    let rungs = betas.len();
    Err(format!(
        "the ladder of {rungs} rungs has none at {kelvin} K; the nearest is at {nearest:.2} K"
    ))
}
