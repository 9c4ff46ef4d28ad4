//! Warnings about results that were computed but may mislead.

use std::fmt;

/// A reason to distrust a result. It displays as a clause that says what to do.
#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    /// The solver stopped with this largest relative gap between an expected and an actual count.
    NotConverged { residual: f64 },
    /// Too few samples tie the rungs up to `lower` to those from `upper` on.
    NoOverlap { lower: usize, upper: usize },
    /// Fewer than two blocks hold samples, so every error is NaN.
    TooFewBlocks,
    /// The result at `beta` is an extrapolation from the sampled range.
    OutsideSampledRange { beta: f64, lowest: f64, highest: f64 },
    /// A handful of samples carries the weight at `beta`: `effective` = (Σw)²/Σw².
    FewEffectiveSamples { beta: f64, effective: f64 },
    /// A few blocks carry nearly all the weight, so the blocks' scatter understates the errors.
    FewBlocks { beta: f64 },
    /// Too few samples tie these groups of states to each other.
    DisconnectedStates(Vec<Vec<usize>>),
    /// A handful of samples carries the weight of each of these states.
    UncoveredStates(Vec<usize>),
    /// The run is too short against its correlation time for errors that allow for it.
    TooShort,
    /// The samples seem correlated, but are not in the order of their supposed states.
    UnknownOrigins,
}

/// "0–3, 7", from rising `states`.
fn listed(states: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, _, .., last] => format!("{first}–{last}"),
        _ => Vec::from_iter(run.iter().map(usize::to_string)).join(", "),
    };
    Vec::from_iter(states.chunk_by(|a, b| a + 1 == *b).map(run)).join(", ")
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotConverged { residual } => write!(
                f,
                "the free energies did not converge (residual {residual:.1e}): \
                 check that each sample belongs to its rung or state, and that neighbours overlap"
            ),
            Self::NoOverlap { lower, upper } => write!(
                f,
                "the energies of rungs {lower} and {upper} barely overlap: \
                 add rungs between them or sample longer"
            ),
            Self::TooFewBlocks => write!(
                f,
                "errors are unknown with fewer than two blocks of samples: \
                 run more chains or split the run"
            ),
            Self::OutsideSampledRange { beta, lowest, highest } => write!(
                f,
                "β = {beta} is outside the sampled range, {lowest} to {highest}: \
                 sample rungs that reach it"
            ),
            Self::FewEffectiveSamples { beta, effective } => write!(
                f,
                "only {effective:.0} samples count at β = {beta}: \
                 sample longer or add a rung near it"
            ),
            Self::FewBlocks { beta } => write!(
                f,
                "a few chains or stretches hold nearly all the weight at β = {beta}, so errors are too small: \
                 sample until every chain crosses the ladder"
            ),
            Self::DisconnectedStates(groups) => {
                let groups = Vec::from_iter(groups.iter().map(|own| format!("[{}]", listed(own))));
                write!(
                    f,
                    "the states {} do not overlap enough to be compared: add states between them, or sample longer",
                    groups.join(" and ")
                )
            }
            Self::UncoveredStates(states) => write!(
                f,
                "the samples barely overlap the states [{}]: sample nearer to them",
                listed(states)
            ),
            Self::UnknownOrigins => write!(
                f,
                "the samples do not come state by state, so the errors cannot allow for their correlation: give each sample's state"
            ),
            Self::TooShort => write!(
                f,
                "the run is too short against its correlation time, so the errors are too small: run longer"
            ),
        }
    }
}
