//! One kernel on one model, with its measures.

use ladderlift_records::{ByCase, CaseId, Crossings, Tau};
use ladderlift_stage::{Lineage, Variant, Work};
use ladderlift_store::Failure;

use super::row::MEASURES;

/// One `autocorrelation` stage, with the stages behind it.
pub(crate) struct Source {
    pub(crate) times: String,
    pub(crate) samples: String,
    pub(crate) weights: String,
    /// Its only observable is the slow one.
    pub(crate) lineage: Lineage,
}

/// One kernel on one model.
pub(crate) struct Contender<'a> {
    pub(crate) source: &'a Source,
    pub(crate) case: &'a CaseId,
    pub(crate) label: String,
    /// Each of the [`MEASURES`], with its error.
    pub(crate) values: [(f64, f64); 4],
    /// Whether each of them is reliable.
    pub(crate) reliable: [bool; 4],
}

impl Source {
    /// Without their rates, which [`Contender::charge`] adds.
    pub(crate) fn entries(
        &self,
        work: &Work<'_>,
        several_ladders: bool,
    ) -> Result<Vec<Contender<'_>>, Failure> {
        let Lineage { cases, observables, flip, .. } = &self.lineage;
        let times: ByCase<Tau> = self.lineage.read(work.input(&self.times))?;
        let traffic: ByCase<Crossings> = self.lineage.read(work.input(&self.samples))?;
        let entry = |case| {
            let Variant { system, run, .. } = self.lineage.variant(case);
            let thousands = run.chains as f64 * run.iterations as f64 / 1e3;
            let [(beta, beta_sound), (slow, slow_sound)] =
                [system.parameter().name, &observables[0]].map(|name| {
                    let row = times.about(case, name).pop();
                    row.map_or(((f64::NAN, f64::NAN), false), |row| {
                        ((row.tau, row.tau_error), row.reliable)
                    })
                });
            let trips = traffic.of(case).first();
            let trips =
                trips.map_or((f64::NAN, f64::NAN), |row| (row.round_trips, row.round_trips_error));

            let mut label = case.kernel.to_uppercase();
            if case.is_lifted() && case.delta != 1.0 {
                label += &format!(" δ={}", case.delta);
            }
            if case.is_lifted() && flip.is_some() {
                label += " SH1";
            }
            if several_ladders {
                label += &format!(" K={}", case.rungs);
            }
            label += &case.swept.to_string();
            let values =
                [beta, slow, (trips.0 / thousands, trips.1 / thousands), (f64::NAN, f64::NAN)];
            Contender {
                source: self,
                case,
                label,
                values,
                reliable: [beta_sound, slow_sound, beta_sound, slow_sound],
            }
        };
        Ok(cases.iter().map(entry).collect())
    }
}

impl Contender<'_> {
    /// Finds the effective samples a second, from the cost of an iteration.
    pub(crate) fn charge(&mut self, (seconds, seconds_error): (f64, f64)) {
        let (tau, tau_error) = self.values[1];
        let rate = 1.0 / (tau * seconds);
        self.values[3] = (rate, rate * libm::hypot(tau_error / tau, seconds_error / seconds));
    }

    /// One more than the number of entries that are better by over two errors, so that near ties share a rank.
    pub(crate) fn rank(&self, among: &[Self], measure: usize) -> usize {
        let ((own, own_error), sign) =
            (self.values[measure], if MEASURES[measure].1 { 1.0 } else { -1.0 });
        let better = |other: &&Self| {
            let (value, error) = other.values[measure];
            own.is_nan() || sign * (value - own) > 2.0 * libm::hypot(error, own_error)
        };
        1 + among.iter().filter(better).count()
    }
}
