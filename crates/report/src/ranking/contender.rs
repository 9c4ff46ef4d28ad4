//! One kernel on one model, with its measures.

use std::cmp::Ordering;

use ladderlift_stages::analyses::cost_on_coldest_rung;
use ladderlift_stages::stage::{LadderKind, Lineage, Variant, Work};
use ladderlift_tables::records::{
    ByCase, CaseId, LadderTraffic, Learned, RoundWeight, STEPS, SampleCost, Tau, Tuned, distinct,
};
use ladderlift_tables::store::Failure;
use rayon::prelude::*;

use super::row::MEASURES;
use crate::measured::Measured;

/// One `autocorrelation` stage, with the stages behind it.
pub(crate) struct Source {
    pub(crate) times: String,
    pub(crate) samples: String,
    pub(crate) weights: String,
    /// The lineage of the samples, with all their observables.
    pub(crate) sampled: Lineage,
    /// Its only observable is the slow one.
    pub(crate) lineage: Lineage,
}

/// One kernel on one model.
pub(crate) struct Contender<'a> {
    pub(crate) source: &'a Source,
    pub(crate) case: &'a CaseId,
    pub(crate) label: String,
    pub(crate) cost: SampleCost,
    /// They are in the order of [`MEASURES`].
    pub(crate) values: [Measured; 5],
    /// The steps of the model that its ladder and its weights took to find.
    pub(crate) tuning_steps: f64,
}

impl Source {
    pub(crate) fn is_tuned(&self) -> bool {
        matches!(self.lineage.ladder_kind, LadderKind::Tuned { .. })
    }

    /// The steps of the model that each ladder took to tune, or to find weights for without their burn-in.
    fn tuning_steps(&self, work: &Work<'_>) -> Result<Vec<(CaseId, f64)>, Failure> {
        let stored = work.input(&self.weights);
        let search =
            |key: &str| stored.manifest.recipe.settings["search"][key].as_f64().unwrap_or(0.0);
        let (tuned, rounds): (ByCase<Tuned>, ByCase<RoundWeight>) =
            (self.lineage.read(stored)?, self.lineage.read(stored)?);
        let tuned = tuned.iter().map(|(ladder, row)| (ladder.clone(), row.model_steps));
        let rounds = rounds.iter().filter(|(_, row)| row.rung == 0);
        let of_round = |(ladder, row): (&CaseId, &RoundWeight)| {
            (ladder.clone(), row.iterations as f64 * search("chains") * search("steps"))
        };
        let learned: ByCase<Learned> = self.lineage.read(stored)?;
        // The angles of a model are flattened once, for all its ladders.
        let ladders =
            distinct(self.lineage.cases.iter().map(|case| {
                (case.rungs, self.lineage.variant(case).swept.without(STEPS).suffix())
            }));
        let learned = learned.iter().flat_map(|(first, row)| {
            let own = ladders.iter().filter(|own| own.1 == first.swept.suffix());
            own.map(|own| (CaseId::ladder(own.0, first.swept.clone()), row.model_steps))
        });
        Ok(tuned.chain(rounds.map(of_round)).chain(learned).collect())
    }

    /// The contenders still lack their rates, which [`Contender::charge`] adds.
    ///
    /// Their labels tell them from the `rivals`, among which this source is.
    pub(crate) fn entries(
        &self,
        work: &Work<'_>,
        rivals: &[Self],
    ) -> Result<Vec<Contender<'_>>, Failure> {
        let Lineage { cases, observables, flip, .. } = &self.lineage;
        let times: ByCase<Tau> = self.lineage.read(work.input(&self.times))?;
        let traffic: ByCase<LadderTraffic> = self.lineage.read(work.input(&self.samples))?;
        let tuning = self.tuning_steps(work)?;
        let kind = |own: &Self| (own.is_tuned(), own.lineage.system().heated());
        let alike = rivals.iter().filter(|other| kind(other) == kind(self));
        let several_ladders =
            alike.flat_map(|other| &other.lineage.cases).any(|case| case.rungs != cases[0].rungs);
        let all_are_tuned = rivals.iter().all(Self::is_tuned);
        let entry = |case| {
            work.monitor.go_on()?;
            let Variant { system, run, .. } = self.lineage.variant(case);
            // Each replica's iteration costs as much as a chain's, so all kernels are compared at equal cost.
            let thousands = (run.chains * case.replicas()) as f64 * run.iterations as f64 / 1e3;
            let [beta, slow] = [system.parameter().name, &observables[0]]
                .map(|name| Measured::tau(&times, case, name));
            // A plain run has no τ of β, and that is no doubt.
            let beta = Measured { reliable: beta.reliable || case.kernel == "fixed", ..beta };
            let uncounted = Measured { reliable: beta.reliable, ..Measured::NONE };
            let trips = traffic.of(case).first().map_or(uncounted, |row| Measured {
                value: row.round_trips / thousands,
                error: row.round_trips_error / thousands,
                reliable: beta.reliable,
            });

            let mut label = case.kernel.to_uppercase();
            if case.is_lifted() && case.delta != 1.0 {
                label += &format!(" δ={}", case.delta);
            }
            if case.is_lifted() && flip.is_some() {
                label += " SH1";
            }
            if let Some((part, _)) = system.heated() {
                label += &format!(" {part}");
            }
            if several_ladders {
                label += &format!(" K={}", case.rungs);
            }
            if self.is_tuned() && !all_are_tuned {
                label += " tuned";
            }
            label += &case.swept.to_string();
            let ladder = CaseId::ladder(case.rungs, case.swept.without(STEPS));
            let needs_weights =
                case.kernel != "fixed" && (self.is_tuned() || case.swaps().is_none());
            let rounds = tuning.iter().filter(|own| needs_weights && own.0 == ladder);
            let cost = match self.lineage.variant(case).rounds_rows() {
                true => SampleCost {
                    steps_per_sample: f64::NAN,
                    steps_per_sample_error: f64::NAN,
                    ..SampleCost::default()
                },
                false => cost_on_coldest_rung(
                    work.input(&self.samples),
                    &self.sampled,
                    case,
                    &observables[0],
                )?,
            };
            let (value, error) = (cost.steps_per_sample, cost.steps_per_sample_error);
            let steps = Measured { value, error, reliable: cost.reliable };
            let values = [steps, beta, slow, trips, Measured::NONE];
            let tuning_steps = rounds.fold(0.0, |sum, own| sum + own.1);
            Ok(Contender { source: self, case, label, cost, values, tuning_steps })
        };
        cases.par_iter().with_max_len(1).map(entry).collect()
    }
}

impl Contender<'_> {
    /// Finds the effective samples a second, from the cost of an iteration.
    pub(crate) fn charge(&mut self, (seconds, seconds_error): (f64, f64)) {
        let tau = self.values[2];
        let value = 1.0 / (tau.value * seconds);
        let error = value * libm::hypot(tau.error / tau.value, seconds_error / seconds);
        self.values[4] = Measured { value, error, ..tau };
    }

    /// By cost. A short run tends to find too low a cost, so those come last, by τ of β.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let key = |own: &Self| own.values[usize::from(!own.values[0].reliable)].value.abs();
        other.values[0]
            .reliable
            .cmp(&self.values[0].reliable)
            .then(key(self).total_cmp(&key(other)))
    }

    /// One more than the number of entries that are better by over two errors, so that near ties share a rank.
    pub(crate) fn rank(&self, among: &[Self], measure: usize) -> usize {
        let (own, sign) = (self.values[measure], if MEASURES[measure].1 { 1.0 } else { -1.0 });
        let better = |other: &&Self| {
            let Measured { value, error, reliable } = other.values[measure];
            if measure == 0 && !(own.reliable && reliable) {
                return reliable;
            }
            own.value.is_nan() || sign * (value - own.value) > 2.0 * libm::hypot(error, own.error)
        };
        1 + among.iter().filter(better).count()
    }
}
