//! Whether τ of one variable can be trusted, given the other variables of its run.
//!
//! A variable is no better known than the slowest one that it depends on. Its own C(t) may hide
//! that in a faint tail, so the dependence is tested on means over the slower variable's memory.

use super::bad_start::distorts_time;
use super::odd_chains::disagreement;
use crate::blocks::block_means;
use crate::time::integrated_time_remembering;
use crate::{Doubt, Error, Time, integrated_time, outlier};

/// A variable is kept as about so many means over stretches of time.
const STRETCHES: usize = 4096;
/// A dependence is taken as seen at so many standard errors.
const SEEN: f64 = 3.5;
/// With fewer independent values of a slow variable, a dependence could add a tenth to τ unseen.
const ENOUGH_TO_TELL: f64 = 30.0;
/// A variable with so many independent values has mixed, even if its τ is in doubt.
const SURELY_MIXED: f64 = 1000.0;
/// A reliable result may lie so many standard errors from the exact one.
pub const OFF_EXACT: f64 = 5.0;
/// A variable that never moved may miss it by this much, for a state that is too rare to meet.
const UNSEEN: f64 = 0.01;
/// Below this τ, a series in doubt is nearly periodic.
const PERIODIC: f64 = 0.01;

/// One variable of a run, with its τ and enough of its values to show what it depends on.
pub struct TimedVariable {
    pub name: String,
    time: Result<Time, Error>,
    /// Why it has not mixed, where its τ does not show that.
    pub trapped: Option<String>,
    /// The rows in a stretch.
    width: usize,
    /// Each chain's mean over each stretch.
    means: Vec<Vec<f64>>,
}

/// The other variables of a run.
#[derive(Clone, Copy, Default)]
pub struct OtherVariables<'a> {
    pub variables: &'a [TimedVariable],
    /// Whether they describe a model's state. A user's file may also hold a clock or a running sum,
    /// which never mixes and harms nothing, so there only a dependence that is seen counts.
    pub are_states: bool,
}

/// How a front end names its chains and rows, and how its user drops a start.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    /// Chains without a name go by their number.
    pub chains: &'a [String],
    /// The place of a chain's row.
    pub row: &'a dyn Fn(usize, usize) -> String,
    /// The flag or key that drops a start.
    pub drop_start: &'a str,
}

impl Wording<'_> {
    /// The wording for chains and rows that go by their numbers.
    pub fn numbered(drop_start: &str) -> Wording<'_> {
        let row = &|chain, row: usize| format!("row {} of chain {chain}", row + 1);
        Wording { chains: &[], row, drop_start }
    }

    pub fn of_start(&self, rows: usize) -> String {
        format!("the first {rows} rows are not in equilibrium; drop them with {}", self.drop_start)
    }

    pub fn of_doubt(&self, doubt: Doubt) -> String {
        match doubt {
            Doubt::TooShort => {
                "the series drifts, or is too short against its correlation time; run longer".into()
            }
            Doubt::Unsettled => format!("{doubt} with {}", self.drop_start),
            other => other.to_string(),
        }
    }
}

impl TimedVariable {
    /// All the variables of a run must have `chains` of the same lengths.
    pub fn new(name: impl Into<String>, chains: &[&[f64]]) -> Self {
        let lengths = || chains.iter().map(|chain| chain.len());
        let width = (lengths().sum::<usize>() / STRETCHES).min(lengths().max().unwrap_or(0)).max(1);
        let means = chains.iter().map(|chain| block_means(chain, width, |x| x)).collect();
        Self { name: name.into(), time: integrated_time(chains), trapped: None, width, means }
    }

    /// τ from the variable's own values alone.
    pub fn own_time(&self) -> Option<&Time> {
        self.time.as_ref().ok()
    }

    /// Takes the variable as trapped if it misses its `exact` mean.
    pub fn hold_to(&mut self, exact: f64) {
        let missed = match &self.time {
            Ok(own) => {
                Some(own.mean).filter(|mean| (mean - exact).abs() > OFF_EXACT * own.mean_error)
            }
            Err(Error::Constant) => {
                self.means.concat().first().copied().filter(|own| (own - exact).abs() > UNSEEN)
            }
            Err(_) => None,
        };
        self.trapped = missed.map(|mean| {
            format!("the mean is {mean:.4} for the exact {exact:.4}, so the chains are trapped; add chains or a hotter rung")
        });
    }

    fn is_unmixed(&self) -> bool {
        let is_unmixed = |doubt| doubt != Doubt::Imprecise;
        self.trapped.is_some()
            || self.own_time().and_then(|time| time.doubt).is_some_and(is_unmixed)
    }

    /// The rows over which it forgets; infinite if it is trapped.
    fn span(&self) -> f64 {
        let own = self.own_time().map_or(0.0, |time| time.tau.max(2.0 * time.memory));
        if self.trapped.is_some() { f64::INFINITY } else { own }
    }

    /// The means over stretches of about this `span`, less their own mean, and their width.
    fn deviations(&self, span: f64) -> (Vec<f64>, f64) {
        let mut lengths = Vec::from_iter(self.means.iter().map(Vec::len));
        lengths.sort_unstable();
        let usual = lengths.get(lengths.len() / 2).copied().unwrap_or(0).max(1);
        let parts = ((usual * self.width) as f64 / span).max(1.0) as usize;
        let factor = (usual / parts).max(1);
        let means =
            Vec::from_iter(self.means.iter().flat_map(|chain| block_means(chain, factor, |x| x)));
        let mean = means.iter().sum::<f64>() / means.len() as f64;
        (means.iter().map(|own| own - mean).collect(), (factor * self.width) as f64)
    }

    /// Whether this variable's means follow those of a `slower` one.
    pub fn follows(&self, slower: &Self) -> bool {
        let Some(time) = self.own_time() else { return false };
        let [(own, width), (other, _)] =
            [self, slower].map(|variable| variable.deviations(slower.span()));
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let explained = dot(&own, &other).powi(2) / dot(&other, &other);
        let left = (dot(&own, &own) - explained) / own.len().saturating_sub(2).max(1) as f64;
        explained > SEEN * SEEN * left.max(time.variance * time.tau / width)
    }

    /// Whether the run holds too few independent values of it to show what depends on it.
    fn hides_dependence(&self) -> bool {
        let is_scarce = |time: &Time| (time.samples as f64) < SURELY_MIXED * time.tau;
        (self.trapped.is_some() || self.own_time().is_some_and(is_scarce))
            && (self.deviations(self.span()).0.len() as f64) < ENOUGH_TO_TELL
    }

    /// τ of this variable, whose values are these `chains`, and why it is unreliable if it is.
    pub fn judge(
        &self,
        chains: &[&[f64]],
        others: OtherVariables<'_>,
        wording: Wording<'_>,
    ) -> Result<(Time, Option<String>), Error> {
        let mut time = self.time.clone()?;
        let rest = || others.variables.iter().filter(|other| other.name != self.name);
        let slower = rest().filter(|other| !other.is_unmixed() && other.span() > 2.0 * self.span());
        let followed = slower.filter(|other| self.follows(other)).map(Self::span).reduce(f64::max);
        if let Some(span) = followed {
            time = integrated_time_remembering(chains, 0.5 * span)?;
        }

        let of_start = || {
            let far = outlier(chains).map(|(chain, row)| {
                let (place, flag) = ((wording.row)(chain, row), wording.drop_start);
                format!("the value at {place} lies so far out that it hides the correlation; drop a start with {flag}")
            });
            far.or_else(|| distorts_time(chains, &time).map(|rows| wording.of_start(rows)))
        };
        let of_estimator = || match time.doubt? {
            _ if time.tau < PERIODIC => Some(
                "the series alternates or repeats so regularly that τ is too near 0 to measure"
                    .into(),
            ),
            doubt => Some(wording.of_doubt(doubt)),
        };
        let of_others = || {
            let taints = |other: &&Self| {
                self.follows(other) || (others.are_states && other.hides_dependence())
            };
            let name = &rest().filter(|other| other.is_unmixed()).find(taints)?.name;
            Some(format!("it may depend on `{name}`, which has not mixed; run longer"))
        };
        let found = (of_start().map(|doubt| (Doubt::Unsettled, doubt)))
            .or_else(|| Some((Doubt::Disagreement, disagreement(chains, &time, wording.chains)?)))
            .or_else(|| time.doubt.zip(of_estimator()))
            .or_else(|| Some((Doubt::Disagreement, self.trapped.clone()?)))
            .or_else(|| Some((Doubt::SlowerVariable, of_others()?)));
        time.doubt = time.doubt.or(found.as_ref().map(|found| found.0));
        Ok((time, found.map(|found| found.1)))
    }
}
