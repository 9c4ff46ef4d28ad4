//! Other ways to read the paper's kernels. They are solved for comparison.

use ladderlift_prediction::{Dynamics, Error, Times};
use ladderlift_tables::records::CaseId;
use ladderlift_tempering::kernels::Flip;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Another reading of the paper's kernels.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Reading {
    PrintedEnds,
    Sh1,
    HalfSkew,
}

impl Reading {
    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::PrintedEnds => "MH without the Hastings factor at the end rungs",
            Self::Sh1 => "the flip rule SH1",
            Self::HalfSkew => "φ = ½ in the skewness function, at every δ",
        }
    }

    pub(crate) fn changes(self, case: &CaseId) -> bool {
        match self {
            Self::PrintedEnds => case.kernel == "mh",
            Self::Sh1 => case.is_lifted(),
            Self::HalfSkew => case.is_lifted() && case.kernel != "imh" && case.delta < 1.0,
        }
    }

    pub(crate) fn times(self, dynamics: &Dynamics, case: &CaseId) -> Result<Times, Error> {
        if self == Self::PrintedEnds {
            // Without the factor, MH is the correct kernel of a ladder whose ends weigh half.
            let excess = |rung| {
                if rung == 0 || rung == dynamics.rungs() - 1 { -libm::log(2.0) } else { 0.0 }
            };
            return dynamics.clone().with_weight_errors(excess)?.times(&*case.kernel(None));
        }
        if self == Self::Sh1 {
            return dynamics.times(&*case.kernel(Some(Flip::Sh1)));
        }
        dynamics.times_if_scaled(&*case.kernel(None), 0.5 * (1.0 + case.delta))
    }
}
