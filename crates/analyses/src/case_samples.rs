//! One case's samples, as the analyses read them.

use ladderlift_autocorrelation::{Doubt, Time, integrated_time};
use ladderlift_estimation::{
    BadStart, Circular, Company, disagreement, doubt_in_words, end_to_end, residual_time, slices,
};
use ladderlift_records::{CaseId, mean_column};
use ladderlift_stage::{Lineage, RunLength, Storage, System, Variant, Work};
use ladderlift_store::{Cell, Counter, Failure, Stored, Table};

/// Rows whose τ is so many rows miss under 4% of it between them.
const RESOLVED: f64 = 3.0;
/// The groups of ensembles whose scatter gives an error.
const FEWEST_GROUPS: usize = 4;
const MOST_GROUPS: usize = 16;

pub(crate) struct Samples<'a> {
    pub(crate) work: &'a Work<'a>,
    pub(crate) stored: &'a Stored,
    pub(crate) lineage: &'a Lineage,
    pub(crate) case: &'a CaseId,
    pub(crate) system: &'a dyn System,
    pub(crate) run: RunLength,
}

/// τ in iterations, or why there is none.
pub(crate) struct Measured {
    pub(crate) value: f64,
    pub(crate) error: f64,
    pub(crate) doubt: Option<String>,
}

impl<'a> Samples<'a> {
    pub(crate) fn new(
        work: &'a Work<'a>,
        stored: &'a Stored,
        lineage: &'a Lineage,
        case: &'a CaseId,
    ) -> Self {
        let Variant { system, run, .. } = lineage.variant(case);
        Self { work, stored, lineage, case, system: &**system, run: *run }
    }

    pub(crate) fn betas(&self) -> &[f64] {
        self.lineage.betas(self.case)
    }

    /// The column of the energy, or of what stands in its place.
    pub(crate) fn conjugate(&self) -> &'static str {
        self.system.parameter().conjugate
    }

    /// The name and hash of each part, in order of chains and then of time.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (&String, &String)> {
        let prefix = self.case.part_prefix();
        self.stored
            .manifest
            .files
            .range(prefix.clone()..)
            .take_while(move |(name, _)| name.starts_with(&prefix))
    }

    /// These `counters` and `observables` of each part in turn.
    pub(crate) fn scan(
        &self,
        counters: &[Counter],
        observables: &[&str],
    ) -> impl Iterator<Item = Result<Table, Failure>> {
        let variant = self.lineage.variant(self.case);
        let (absent, present): (Vec<&str>, Vec<&str>) =
            observables.iter().partition(|name| variant.leaves_out(name));
        let source =
            |name: &&str| self.system.derived(name).map_or(Counter::Rung.name(), |own| own.0);
        let counters = counters.iter().map(|own| own.name());
        let columns = Vec::from_iter(counters.chain(absent.iter().map(source)).chain(present));
        self.parts().map(move |(name, _)| {
            let part = self.stored.columns(name, Some(&columns))?;
            let mut tables = vec![part.clone()];
            for name in &absent {
                // A profile may name the energy twice.
                if !tables.iter().any(|table| table.has(name)) {
                    tables.push(f64::column(name, self.derive(name, &part)?));
                }
            }
            Table::side_by_side(tables)
        })
    }

    /// A `column` that the samples leave out: β, or one that the model derives.
    fn derive(&self, column: &str, part: &Table) -> Result<Vec<f64>, Failure> {
        let betas = self.betas();
        Ok(match self.system.derived(column) {
            Some((source, of)) => part.floats(source)?.iter().map(|&value| of(value)).collect(),
            None => Counter::Rung.of(part)?.iter().map(|&rung| betas[rung as usize]).collect(),
        })
    }

    /// Shows each sample to `visit`: its block, its rung, and its values of the `observables`.
    pub(crate) fn each(
        &self,
        observables: &[&str],
        mut visit: impl FnMut(usize, usize, &[f64]),
    ) -> Result<(), Failure> {
        let counters = [Counter::Chain, Counter::Iteration, Counter::Rung];
        let (blocking, mut values) = (self.run.blocking(), vec![0.0; observables.len()]);
        for part in self.scan(&counters, observables) {
            let part = part?;
            let [chains, iterations, rungs] = counters.map(|counter| counter.of(&part));
            let (chains, iterations, rungs) = (chains?, iterations?, rungs?);
            let columns =
                observables.iter().map(|name| part.floats(name)).collect::<Result<Vec<_>, _>>()?;
            for row in 0..chains.len() {
                values.iter_mut().zip(&columns).for_each(|(value, column)| *value = column[row]);
                let block = blocking.block(
                    chains[row] as usize,
                    iterations[row] as u64 - 1,
                    self.run.iterations,
                );
                visit(block, rungs[row] as usize, &values);
            }
        }
        Ok(())
    }

    /// The series that make one ensemble; 1 if all are independent.
    pub(crate) fn replicas(&self) -> usize {
        self.run.imported.map_or(self.case.replicas(), |blocking| blocking.replicas())
    }

    /// One column, chain by chain; or replica by replica of each chain in turn.
    pub(crate) fn series(&self, column: &str) -> Result<Vec<Vec<f64>>, Failure> {
        let (run, replicas) = (self.run, self.case.replicas());
        let mut chains: Vec<Vec<f64>> =
            (0..run.chains * replicas).map(|_| Vec::with_capacity(run.rows() as usize)).collect();
        for part in self.scan(&[Counter::Chain], &[column]) {
            let part = part?;
            // A part has whole iterations, in which each chain's replicas keep their order.
            let rows = Counter::Chain.of(&part)?;
            for ((&chain, &value), replica) in
                rows.iter().zip(&*part.floats(column)?).zip((0..replicas).cycle())
            {
                chains[chain as usize * replicas + replica].push(value);
            }
        }
        Ok(chains)
    }

    /// The series whose τ is the `observable`'s. That of a periodic one is a sine or a cosine.
    pub(crate) fn for_times(&self, observable: &str) -> Result<Vec<Vec<f64>>, Failure> {
        let series = self.series(observable)?;
        let circular =
            self.system.period(observable).map(|own| Circular::new(own, &slices(&series)));
        Ok(circular.map_or(series, Circular::slowest))
    }

    /// Each row's rung, chain after chain.
    pub(crate) fn rungs(&self) -> Result<Vec<u32>, Failure> {
        let rung = |&beta: &f64| self.betas().partition_point(|&own| own < beta) as u32;
        Ok(self.series(self.system.parameter().name)?.iter().flatten().map(rung).collect())
    }

    /// The averages between rows, if rows were left out. Those of an angle say nothing.
    pub(crate) fn means(&self, observable: &str) -> Result<Option<Vec<Vec<f64>>>, Failure> {
        let are_kept = self.run.record_every > 1 && self.system.period(observable).is_none();
        are_kept.then(|| self.series(&mean_column(observable))).transpose()
    }

    /// τ in iterations. Without `means`, rows that lie apart must resolve it by themselves.
    pub(crate) fn tau(&self, rows: &[Vec<f64>], means: Option<&[Vec<f64>]>) -> Measured {
        let (every, mut tau) = (self.run.record_every as f64, self.tau_of(rows, means));
        if self.replicas() > 1 {
            tau.error = tau.error.max(
                self.error_by_ensemble(rows, means)
                    .unwrap_or(tau.error * (self.replicas() as f64).sqrt()),
            );
            let is_imprecise = 3.0 * tau.error > tau.value;
            tau.doubt = tau.doubt.or(is_imprecise.then(|| Doubt::Imprecise.to_string()));
        }
        if means.is_some() || every <= 1.0 {
            return tau;
        }
        let unresolved = "the rows lie too far apart to resolve an angle's τ; lower `record_every`";
        let doubt = tau.doubt.or((tau.value < RESOLVED).then(|| unresolved.into()));
        Measured { value: every * tau.value, error: every * tau.error, doubt }
    }

    /// The error of τ by its scatter between groups of whole ensembles, if those are enough.
    /// If they are not, each ensemble is taken to be worth a single replica.
    fn error_by_ensemble(&self, rows: &[Vec<f64>], means: Option<&[Vec<f64>]>) -> Option<f64> {
        let (replicas, ensembles) = (self.replicas(), rows.len() / self.replicas());
        let groups = Some(ensembles.min(MOST_GROUPS)).filter(|&groups| groups >= FEWEST_GROUPS)?;
        let of_group = |group: usize| {
            let own = replicas * (group * ensembles / groups)
                ..replicas * ((group + 1) * ensembles / groups);
            self.tau_of(&rows[own.clone()], means.map(|means| &means[own])).value
        };
        let times = Vec::from_iter((0..groups).map(of_group));
        let mean = times.iter().sum::<f64>() / groups as f64;
        let squares: f64 = times.iter().map(|tau| (tau - mean).powi(2)).sum();
        Some((squares / (groups * (groups - 1)) as f64).sqrt()).filter(|error| error.is_finite())
    }

    /// With rows r iterations apart, τ = r·τ(means)·Var(means)/Var(rows), since both series have
    /// the same asymptotic variance.
    fn tau_of(&self, rows: &[Vec<f64>], means: Option<&[Vec<f64>]>) -> Measured {
        let time = match integrated_time(&slices(means.unwrap_or(rows))) {
            Ok(time) => time,
            Err(error) => {
                return Measured {
                    value: f64::NAN,
                    error: f64::NAN,
                    doubt: Some(error.to_string()),
                };
            }
        };
        let doubt = match self.run.imported {
            Some(_) => self.doubt_of_imported(&slices(rows), &time),
            None => time.doubt.map(|doubt| doubt.to_string()),
        };
        let is_rounded = self.lineage.variant(self.case).rounds_rows()
            || (means.is_some() && self.run.storage != Storage::Full);
        let blurred = "its spread is too small for the digits that are kept; use `storage: full`";
        let is_blurred = is_rounded && Storage::blurs(time.mean, time.variance);
        let doubt = is_blurred.then(|| blurred.into()).or(doubt);
        if means.is_none() {
            return Measured { value: time.tau, error: time.error, doubt };
        }
        let count = time.samples as f64;
        let moment = |power: i32| {
            rows.iter().flatten().map(|value| (value - time.mean).powi(power)).sum::<f64>() / count
        };
        let (variance, fourth) = (moment(2), moment(4));
        let kept = time.variance / variance;
        // Where the two variances differ, so do their errors: the means' is Gaussian, the rows' need not be.
        let spread = (1.0 - kept).abs() * ((1.0 + fourth / (variance * variance)) / count).sqrt();
        let value = self.run.record_every as f64 * time.tau * kept;
        Measured { value, error: value * libm::hypot(time.error / time.tau, spread), doubt }
    }

    /// A user's own chains may be mixed up, or start far from equilibrium.
    fn doubt_of_imported(&self, chains: &[&[f64]], time: &Time) -> Option<String> {
        let start = BadStart::of(chains, time).map(|fault| match fault {
            BadStart::Outlier { chain, row } => format!(
                "row {} of chain {chain} lies so far out that it hides the correlation; `discard` drops a start",
                row + 1
            ),
            BadStart::Transient(rows) => {
                format!("the first {rows} rows are not in equilibrium; drop them with `discard`")
            }
        });
        let odd = || disagreement(chains, time, &self.lineage.doubts.chains);
        self.lineage.doubts.times.clone().or(start).or_else(odd).or(doubt_in_words(time))
    }

    /// For imported chains, which may each stay on a rung of their own.
    fn tau_within_rungs(&self, observable: &str) -> Result<Measured, Failure> {
        let (rungs, series) = (self.rungs()?, self.for_times(observable)?);
        let (value, doubt) = residual_time(
            &series.concat(),
            &rungs,
            &end_to_end(series.iter().map(Vec::len)),
            Company { names: &self.lineage.doubts.chains, replicas: self.replicas() },
        );
        Ok(Measured { value, error: f64::NAN, doubt })
    }

    /// Why averages of `observable`, with errors by blocks, cannot be trusted, if they cannot.
    pub(crate) fn doubt(&self, observable: &str) -> Result<Option<String>, Failure> {
        if let Some(doubt) = self.lineage.doubts.about(observable) {
            return Ok(Some(doubt));
        }
        let tau = match self.run.imported {
            Some(_) if observable != "beta" => self.tau_within_rungs(observable)?,
            // Only an upper bound on τ is needed here, and the rows alone give that.
            _ if self.system.period(observable).is_some() => {
                let tau = self.tau_of(&self.for_times(observable)?, None);
                Measured { value: tau.value * self.run.record_every as f64, ..tau }
            }
            _ => self.tau(&self.series(observable)?, self.means(observable)?.as_deref()),
        };
        let too_short = self
            .run
            .blocking()
            .is_too_fine(self.run.iterations as f64, tau.value)
            .then(|| "the blocks are shorter than 5τ".into());
        Ok(tau
            .doubt
            .or(too_short)
            .map(|doubt| format!("the run is too short for {observable}: {doubt}")))
    }
}
