//! What may be wrong with a series that someone else's program wrote.

use ladderlift_autocorrelation::{Doubt, Time, equilibration, integrated_time, outlier};

/// Dropping a transient must change τ by this many errors for the start to be in doubt.
const CHANGED: f64 = 4.0;
/// Below this τ, a series in doubt is nearly periodic.
const PERIODIC: f64 = 0.01;

/// A fault at the start of a series. Each front end says in its own terms how to drop it.
pub enum BadStart {
    /// One value lies so far out that it hides the correlation.
    Outlier { chain: usize, row: usize },
    /// So many first rows are not in equilibrium, and dropping them changes τ.
    Transient(usize),
}

impl BadStart {
    /// The fault of these `chains`, which have this `time`, if they have one.
    pub fn of(chains: &[&[f64]], time: &Time) -> Option<Self> {
        if let Some((chain, row)) = outlier(chains) {
            return Some(Self::Outlier { chain, row });
        }
        let transient = Some(equilibration(chains)).filter(|&rows| rows > 0)?;
        let rest = Vec::from_iter(chains.iter().map(|chain| &chain[transient..]));
        let rest = integrated_time(&rest).ok()?;
        let changed = rest.reliable() && (rest.tau - time.tau).abs() > CHANGED * rest.error;
        changed.then_some(Self::Transient(transient))
    }
}

/// The estimator's doubt. In one series, a drift cannot be told from a correlation as long as the run.
pub fn doubt_in_words(time: &Time) -> Option<String> {
    time.doubt.map(|doubt| match doubt {
        _ if time.tau < PERIODIC => {
            "the series alternates or repeats so regularly that τ is too near 0 to measure".into()
        }
        Doubt::TooShort => {
            "the series drifts, or is too short against its correlation time; run longer".into()
        }
        other => other.to_string(),
    })
}
