//! τ of one case's observables, in iterations.

use ladderlift_autocorrelation::{
    Circular, Doubt, OtherVariables, Time, TimedVariable, Wording, integrated_time, slices,
};
use ladderlift_tables::records::mean_column;
use ladderlift_tables::store::Failure;

use crate::analyses::case_samples::Samples;
use crate::stage::Storage;

/// Rows whose τ is so many rows miss under 4% of it between them.
const RESOLVED: f64 = 3.0;
/// The groups of ensembles whose scatter gives an error.
const FEWEST_GROUPS: usize = 4;
const MOST_GROUPS: usize = 16;

/// An observable's values chain by chain, and their averages between rows if rows were left out.
pub(crate) struct Series {
    pub(crate) rows: Vec<Vec<f64>>,
    pub(crate) means: Option<Vec<Vec<f64>>>,
}

/// τ in iterations, or why there is none.
pub(crate) struct Measured {
    pub(crate) value: f64,
    pub(crate) error: f64,
    pub(crate) doubt: Option<String>,
}

impl Series {
    /// The chains whose τ gives the observable's.
    pub(crate) fn timed(&self) -> Vec<&[f64]> {
        slices(self.means.as_ref().unwrap_or(&self.rows))
    }

    /// Only the chains at the places that are `kept`.
    pub(crate) fn keeping(&self, kept: impl Fn(usize) -> bool) -> Self {
        let of = |all: &Vec<Vec<f64>>| {
            (0..all.len()).filter(|&at| kept(at)).map(|at| all[at].clone()).collect()
        };
        Self { rows: of(&self.rows), means: self.means.as_ref().map(of) }
    }

    /// With rows r iterations apart, τ = r·τ(means)·Var(means)/Var(rows), since both series have
    /// the same asymptotic variance. This gives that with its error, from the `time` of the means.
    fn in_iterations(&self, time: &Time, every: f64) -> (f64, f64) {
        if self.means.is_none() {
            return (every * time.tau, every * time.error);
        }
        let count = time.samples as f64;
        let moment = |power: i32| {
            let values = self.rows.iter().flatten();
            values.map(|value| (value - time.mean).powi(power)).sum::<f64>() / count
        };
        let (variance, fourth) = (moment(2), moment(4));
        let kept = time.variance / variance;
        // Where the two variances differ, so do their errors: the means' is Gaussian, the rows' need not be.
        let spread = (1.0 - kept).abs() * ((1.0 + fourth / (variance * variance)) / count).sqrt();
        let value = every * time.tau * kept;
        (value, value * libm::hypot(time.error / time.tau, spread))
    }
}

impl Samples<'_> {
    /// The series whose τ is the `observable`'s.
    pub(crate) fn for_times(&self, observable: &str) -> Result<Series, Failure> {
        self.with_means(observable, self.series(observable)?)
    }

    /// The same, from its `rows`. A periodic one gives a sine or a cosine, and its means say nothing.
    pub(crate) fn with_means(
        &self,
        observable: &str,
        rows: Vec<Vec<f64>>,
    ) -> Result<Series, Failure> {
        if let Some(period) = self.system.period(observable) {
            return Ok(Series {
                rows: Circular::new(period, &slices(&rows)).slowest(),
                means: None,
            });
        }
        let means = (self.run.record_every > 1).then(|| self.series(&mean_column(observable)));
        Ok(Series { rows, means: means.transpose()? })
    }

    pub(crate) fn wording(&self) -> Wording<'_> {
        let drop_start = if self.run.imported.is_some() { "`discard`" } else { "`burn_in`" };
        Wording { chains: &self.lineage.doubts.chains, ..Wording::numbered(drop_start) }
    }

    /// τ of a `series` that is judged by itself.
    pub(crate) fn tau(&self, series: &Series) -> Measured {
        self.tau_among(series, &TimedVariable::new("", &series.timed()), OtherVariables::default())
    }

    /// τ of a `series` that has this `variable`.
    pub(crate) fn tau_among(
        &self,
        series: &Series,
        variable: &TimedVariable,
        others: OtherVariables<'_>,
    ) -> Measured {
        let (time, doubt) = match variable.judge(&series.timed(), others, self.wording()) {
            Ok(found) => found,
            Err(error) => {
                return Measured {
                    value: f64::NAN,
                    error: f64::NAN,
                    doubt: Some(error.to_string()),
                };
            }
        };
        let every = self.run.record_every as f64;
        let (value, mut error) = series.in_iterations(&time, every);
        if self.replicas() > 1 {
            // With too few ensembles, each is taken to be worth a single replica.
            let of_replicas = error * (self.replicas() as f64).sqrt();
            error = error.max(self.error_by_ensemble(series).unwrap_or(of_replicas));
        }
        let is_rounded = self.lineage.variant(self.case).rounds_rows()
            || (series.means.is_some() && self.run.storage != Storage::Full);
        let blurred = (is_rounded && Storage::blurs(time.mean, time.variance)).then(|| {
            "its spread is too small for the digits that are kept; use `storage: full`".into()
        });
        let imprecise =
            (self.replicas() > 1 && 3.0 * error > value).then(|| Doubt::Imprecise.to_string());
        let unresolved =
            (series.means.is_none() && every > 1.0 && time.tau < RESOLVED).then(|| {
                "the rows lie too far apart to resolve an angle's τ; lower `record_every`".into()
            });
        let doubt =
            blurred.or(self.lineage.doubts.times.clone()).or(doubt).or(imprecise).or(unresolved);
        Measured { value, error, doubt }
    }

    /// The error of τ by its scatter between groups of whole ensembles, if those are enough.
    fn error_by_ensemble(&self, series: &Series) -> Option<f64> {
        let (replicas, ensembles) = (self.replicas(), series.rows.len() / self.replicas());
        let groups = Some(ensembles.min(MOST_GROUPS)).filter(|&groups| groups >= FEWEST_GROUPS)?;
        let of_group = |group: usize| {
            let own = group * ensembles / groups..(group + 1) * ensembles / groups;
            let part = series.keeping(|chain| own.contains(&(chain / replicas)));
            let time = integrated_time(&part.timed()).ok()?;
            Some(part.in_iterations(&time, self.run.record_every as f64).0)
        };
        let times = (0..groups).map(of_group).collect::<Option<Vec<f64>>>()?;
        let mean = times.iter().sum::<f64>() / groups as f64;
        let squares: f64 = times.iter().map(|tau| (tau - mean).powi(2)).sum();
        Some((squares / (groups * (groups - 1)) as f64).sqrt()).filter(|error| error.is_finite())
    }
}
