//! One case's samples, as the analyses read them.

use ladderlift_autocorrelation::{Time, integrated_time, outlier};

use super::sample::prefix;
use crate::Failure;
use crate::case::CaseId;
use crate::data::{end_to_end, in_words, residual_time, unsettled};
use crate::stage::Lineage;
use crate::store::Stored;
use crate::table::Table;

/// With fewer chains than this, each is cut into stretches of time to make enough blocks.
const ENOUGH_BLOCKS: usize = 16;
const MOST_BLOCKS: usize = 128;

pub(super) struct Samples<'a> {
    pub(super) stored: &'a Stored,
    pub(super) lineage: &'a Lineage,
    pub(super) case: CaseId,
}

/// τ in iterations, or why there is none.
pub(super) struct Tau {
    pub(super) value: f64,
    pub(super) error: f64,
    pub(super) doubt: Option<String>,
}

impl Samples<'_> {
    pub(super) fn betas(&self) -> &[f64] {
        &self.lineage.ladders[&self.case.rungs]
    }

    /// The column of the energy, or of what stands in its place.
    pub(super) fn conjugate(&self) -> &'static str {
        self.lineage.system.parameter().conjugate
    }

    /// The name and hash of each part, in order of chains and then of time.
    pub(super) fn parts(&self) -> impl Iterator<Item = (&String, &String)> {
        let prefix = prefix(self.case);
        self.stored
            .manifest
            .files
            .range(prefix.clone()..)
            .take_while(move |(name, _)| name.starts_with(&prefix))
    }

    /// These columns of each part in turn.
    pub(super) fn scan(&self, columns: &[&str]) -> impl Iterator<Item = Result<Table, Failure>> {
        self.parts().map(move |(name, _)| self.stored.columns(name, Some(columns)))
    }

    /// One column, chain by chain.
    pub(super) fn series(&self, column: &str) -> Result<Vec<Vec<f64>>, Failure> {
        let run = self.lineage.run;
        let mut chains: Vec<Vec<f64>> =
            (0..run.chains).map(|_| Vec::with_capacity(run.rows() as usize)).collect();
        for part in self.scan(&["chain", column]) {
            let part = part?;
            for (&chain, &value) in
                part.integer_column("chain")?.iter().zip(part.float_column(column)?)
            {
                chains[chain as usize].push(value);
            }
        }
        Ok(chains)
    }

    /// The averages between rows, if rows were left out.
    pub(super) fn means(&self, observable: &str) -> Result<Option<Vec<Vec<f64>>>, Failure> {
        (self.lineage.run.record_every > 1)
            .then(|| self.series(&format!("mean_{observable}")))
            .transpose()
    }

    /// With rows r iterations apart, τ = r·τ(means)·Var(means)/Var(rows), since both series have
    /// the same asymptotic variance.
    pub(super) fn tau(&self, rows: &[Vec<f64>], means: Option<&[Vec<f64>]>) -> Tau {
        let time = match integrated_time(&slices(means.unwrap_or(rows))) {
            Ok(time) => time,
            Err(error) => {
                return Tau { value: f64::NAN, error: f64::NAN, doubt: Some(error.to_string()) };
            }
        };
        let doubt = match self.lineage.run.imported {
            Some(_) => self.doubt_of_imported(&slices(rows), &time),
            None => time.doubt.map(|doubt| doubt.to_string()),
        };
        if means.is_none() {
            return Tau { value: time.tau, error: time.error, doubt };
        }
        let count = time.samples as f64;
        let moment = |power: i32| {
            rows.iter().flatten().map(|value| (value - time.mean).powi(power)).sum::<f64>() / count
        };
        let (variance, fourth) = (moment(2), moment(4));
        let kept = time.variance / variance;
        // Where the two variances differ, so do their errors: the means' is Gaussian, the rows' need not be.
        let spread = (1.0 - kept).abs() * ((1.0 + fourth / (variance * variance)) / count).sqrt();
        let value = self.lineage.run.record_every as f64 * time.tau * kept;
        Tau { value, error: value * libm::hypot(time.error / time.tau, spread), doubt }
    }

    /// A user's own chains may be mixed up, or start far from equilibrium.
    fn doubt_of_imported(&self, chains: &[&[f64]], time: &Time) -> Option<String> {
        let far = outlier(chains).map(|(chain, row)| {
            format!("row {} of chain {chain} lies so far out that it hides the correlation; `discard` drops a start", row + 1)
        });
        let unsettled = unsettled(chains, time).map(|rows| {
            format!("the first {rows} rows are not in equilibrium; drop them with `discard`")
        });
        self.lineage.doubts.times.clone().or(far).or(unsettled).or(in_words(time))
    }

    /// For imported chains, which may each stay on a rung of their own.
    fn tau_within_rungs(&self, observable: &str) -> Result<Tau, Failure> {
        let rung = |&beta: &f64| self.betas().partition_point(|&own| own < beta) as u32;
        let rungs: Vec<u32> = self.series("beta")?.iter().flatten().map(rung).collect();
        let series = self.series(observable)?;
        let (value, doubt) =
            residual_time(&series.concat(), &rungs, &end_to_end(series.iter().map(Vec::len)));
        Ok(Tau { value, error: f64::NAN, doubt })
    }

    fn stretches(&self) -> usize {
        let chains = self.lineage.run.chains;
        let own = if chains >= ENOUGH_BLOCKS { 1 } else { (2 * ENOUGH_BLOCKS).div_ceil(chains) };
        self.lineage.run.imported.map_or(own, |blocking| blocking.stretches)
    }

    /// The number of nearly independent blocks.
    pub(super) fn blocks(&self) -> usize {
        self.lineage.run.chains.min(MOST_BLOCKS) * self.stretches()
    }

    /// The block of each row of a part that has the columns `chain` and `iteration`.
    pub(super) fn blocks_of(&self, part: &Table) -> Result<Vec<usize>, Failure> {
        let (stretches, length) = (self.stretches() as u64, self.lineage.run.iterations);
        let rows = part.integer_column("chain")?.iter().zip(part.integer_column("iteration")?);
        let block = |(&chain, &iteration): (&i64, &i64)| {
            (chain as u64 % MOST_BLOCKS as u64 * stretches
                + (iteration as u64 - 1) * stretches / length) as usize
        };
        Ok(rows.map(block).collect())
    }

    /// Why averages of `observable`, with errors by blocks, cannot be trusted, if they cannot.
    pub(super) fn doubt(&self, observable: &str) -> Result<Option<String>, Failure> {
        if let Some(doubt) = self.lineage.doubts.about(observable) {
            return Ok(Some(doubt));
        }
        let tau = match self.lineage.run.imported {
            Some(_) if observable != "beta" => self.tau_within_rungs(observable)?,
            _ => self.tau(&self.series(observable)?, self.means(observable)?.as_deref()),
        };
        let stretch = self.lineage.run.iterations as f64 / self.stretches() as f64;
        let too_short = (self.stretches() > 1 && stretch < 5.0 * tau.value)
            .then(|| "the blocks are shorter than 5τ".into());
        Ok(tau
            .doubt
            .or(too_short)
            .map(|doubt| format!("the run is too short for {observable}: {doubt}")))
    }
}

pub(super) fn slices(chains: &[Vec<f64>]) -> Vec<&[f64]> {
    chains.iter().map(Vec::as_slice).collect()
}
