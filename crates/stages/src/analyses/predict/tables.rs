//! The tables of a `predict` stage.

use ladderlift_prediction::{Expected, Pilot, Time};
use ladderlift_tables::records::{
    ByCase, CaseId, Correlation, ExpectedTau, FixedTau, Predicted, PredictedTau, Record, RereadTau,
    StartingWeight,
};
use ladderlift_tables::store::{Failure, Table};
use ladderlift_userdata::{PredictedCase, fixed_times, starting_weights};

use super::solved::{Solved, named};
use crate::stage::{Lineage, Output};

pub(crate) const TOTAL_ENERGY: &str = "total_energy";

#[derive(Default)]
pub(crate) struct Tables {
    predictions: ByCase<Predicted>,
    times: ByCase<PredictedTau>,
    pub(crate) readings: ByCase<RereadTau>,
    expected: ByCase<ExpectedTau>,
    correlations: ByCase<Correlation>,
    /// Each model has one recommendation, with its advice.
    recommended: (ByCase<Predicted>, Vec<String>),
    weights: ByCase<StartingWeight>,
    memory: ByCase<FixedTau>,
}

impl Tables {
    /// Adds the cases of one `model`, whose `pilot` had these `betas`.
    pub(crate) fn add(
        &mut self,
        model: &Lineage,
        (pilot, betas): (&Pilot, &[f64]),
        predicted: &[PredictedCase],
        solved: Vec<Solved>,
    ) {
        for (own @ PredictedCase { case, prediction }, (times, readings)) in
            predicted.iter().zip(solved)
        {
            self.predictions.push(case, own.row());
            self.times.0.push((case.clone(), times));
            self.readings.0.push((case.clone(), readings));
            if let Some(Expected { beta, energy, total_energy, .. }) = &prediction.expected {
                let total = total_energy.iter().map(|own| (TOTAL_ENERGY, own));
                for (name, time) in named(model.system(), beta, energy).chain(total) {
                    self.add_expected(case, name, time);
                }
            }
        }
        if let Some(best) = PredictedCase::recommended(predicted) {
            self.weights
                .0
                .push((best.case.clone(), starting_weights(pilot, model.betas(&best.case))));
            self.recommended.0.push(&best.case, best.row());
            self.recommended.1.push(best.advice().unwrap_or_default());
        }
        let ladder = CaseId::ladder(betas.len(), model.variants[0].swept.clone());
        self.memory.0.push((ladder, fixed_times(pilot, betas)));
    }

    fn add_expected(&mut self, case: &CaseId, name: &str, time: &Time) {
        let Time { tau, error: tau_error, reliable, .. } = *time;
        let doubt = time.doubt.clone().unwrap_or_default();
        self.expected
            .push(case, ExpectedTau { observable: name.into(), tau, tau_error, reliable, doubt });
        for &(lag, value, error) in &time.correlation {
            self.correlations
                .push(case, Correlation { observable: name.into(), lag, value, error });
        }
    }

    pub(crate) fn write(self, lineage: &Lineage, output: &mut Output) -> Result<(), Failure> {
        output.rows(lineage, &self.predictions)?;
        output.rows(lineage, &self.times)?;
        output.rows(lineage, &self.expected)?;
        output.rows(lineage, &self.correlations)?;
        output.rows(lineage, &self.weights)?;
        let (naming, (best, advice)) = (lineage.naming(), self.recommended);
        output.table(FixedTau::TABLE, &naming.by_case(&self.memory)?.without(&CaseId::COLUMNS))?;
        let columns = [naming.by_case(&best)?, Table::column("advice", advice)];
        output.table("recommendation", &Table::side_by_side(columns)?)
    }
}
