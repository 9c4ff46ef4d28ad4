//! Warnings about results that were computed but may mislead.

use std::fmt;

/// A reason to distrust a result. It displays as a clause that says what to do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Doubt {
    /// The solver stopped with this relative gap between a state's expected and actual count.
    NotConverged(f64),
    /// Too few samples tie these groups of states to each other.
    NoOverlap(Vec<Vec<usize>>),
    /// A handful of samples carries the weight of each of these states.
    FewEffectiveSamples(Vec<usize>),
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
            Self::NotConverged(residual) => write!(
                f,
                "the free energies did not converge (residual {residual:.1e}): check the counts of samples, or allow more iterations"
            ),
            Self::NoOverlap(groups) => {
                let groups = Vec::from_iter(groups.iter().map(|own| format!("[{}]", listed(own))));
                write!(
                    f,
                    "the states {} do not overlap enough to be compared: add states between them, or sample longer",
                    groups.join(" and ")
                )
            }
            Self::FewEffectiveSamples(states) => write!(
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
