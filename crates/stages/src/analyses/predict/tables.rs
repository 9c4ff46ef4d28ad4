//! The tables of a `predict` stage.

use ladderlift_prediction::{Expected, Gain, Pilot, Time};
use ladderlift_tables::records::{
    ByCase, CaseId, Correlation, Draw, ExpectedTau, FittedCrossings, FixedTau, HOTTEST, Predicted,
    PredictedTau, Record, RereadTau, Sheet, SlowState, StartingWeight,
};
use ladderlift_tables::store::{Failure, Table, case_columns};
use ladderlift_userdata::{
    PredictedCase, fitted_crossings, fixed_times, slow_states, starting_weights,
};

use super::solved::{Solved, named};
use crate::stage::{Lineage, Output};

pub(crate) const TOTAL_ENERGY: &str = "total_energy";

#[derive(Default)]
pub(crate) struct Tables {
    /// Each model has a part of `predictions`, and of `recommendation`.
    predictions: Vec<Table>,
    recommended: Vec<Table>,
    times: ByCase<PredictedTau>,
    pub(crate) readings: ByCase<RereadTau>,
    expected: ByCase<ExpectedTau>,
    correlations: ByCase<Correlation>,
    draws: ByCase<Draw>,
    weights: ByCase<StartingWeight>,
    memory: ByCase<FixedTau>,
    states: ByCase<SlowState>,
    crossings: ByCase<FittedCrossings>,
}

impl Tables {
    pub(crate) fn add_cases(
        &mut self,
        model: &Lineage,
        pilot: &Pilot,
        predicted: &[PredictedCase],
        solved: Vec<Solved>,
    ) {
        for (PredictedCase { case, prediction, .. }, (times, readings)) in
            predicted.iter().zip(solved)
        {
            self.times.0.push((case.clone(), times));
            self.readings.0.push((case.clone(), readings));
            if let Some(Expected { beta, energy, total_energy, .. }) = &prediction.expected {
                let total = total_energy.iter().map(|own| (TOTAL_ENERGY, own));
                for (name, time) in named(model.system(), beta, energy).chain(total) {
                    self.add_expected(case, name, time);
                }
            }
            for (observable, Gain { tau, gain, doubts: [doubt, _], is_sound, .. }) in
                pilot.observables.iter().zip(&prediction.gains)
            {
                let time = Time {
                    tau: tau.value,
                    error: tau.error,
                    reliable: doubt.is_none(),
                    doubt: doubt.clone(),
                    ..Time::default()
                };
                self.add_expected(case, &observable.name, &time);
                for (draw, (&tau, &gain)) in
                    tau.draws.iter().zip(&gain.draws).enumerate().filter(|_| *is_sound)
                {
                    self.draws
                        .push(case, Draw { observable: observable.name.clone(), draw, tau, gain });
                }
            }
        }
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

    /// Adds what is said of a whole `model`, whose pilot ran on a `ladder` with these `betas`, for so many `steps` an iteration.
    pub(crate) fn add_model(
        &mut self,
        model: &Lineage,
        (pilot, ladder, betas): (&Pilot, CaseId, &[f64]),
        predicted: &[PredictedCase],
        steps: Option<u64>,
    ) -> Result<(), Failure> {
        let best = PredictedCase::recommended(predicted);
        let advice = Vec::from_iter(
            best.map(|best| best.advice(pilot, steps).unwrap_or_default().replace('\n', " ")),
        );
        let recommended = with_cases(model, PredictedCase::sheet(best, pilot, true))?;
        self.recommended.push(Table::side_by_side([recommended, Table::column("advice", advice)])?);
        self.predictions.push(with_cases(model, PredictedCase::sheet(predicted, pilot, false))?);
        self.weights.0.extend(
            best.map(|best| (best.case.clone(), starting_weights(pilot, model.betas(&best.case)))),
        );
        self.memory.0.push((ladder.clone(), fixed_times(pilot, betas)));
        self.states.0.push((ladder.clone(), slow_states(pilot)));
        self.crossings.0.push((ladder, fitted_crossings(pilot)));
        Ok(())
    }

    pub(crate) fn write(
        self,
        lineage: &Lineage,
        source: &Lineage,
        output: &mut Output,
    ) -> Result<(), Failure> {
        output.table(Predicted::TABLE, &Table::stacked(self.predictions)?)?;
        output.table("recommendation", &Table::stacked(self.recommended)?)?;
        output.rows(lineage, &self.times)?;
        output.rows(lineage, &self.expected)?;
        output.rows(lineage, &self.correlations)?;
        output.rows(lineage, &self.weights)?;
        let naming = source.naming();
        output.table(FixedTau::TABLE, &naming.by_case(&self.memory)?.without(&CaseId::COLUMNS))?;
        if !lineage.slow.is_empty() {
            output.table(
                SlowState::TABLE,
                &naming.by_case(&self.states)?.without(&CaseId::COLUMNS),
            )?;
            output.table(
                FittedCrossings::TABLE,
                &naming.by_case(&self.crossings)?.without(&CaseId::COLUMNS),
            )?;
            output.rows(lineage, &self.draws)?;
        }
        Ok(())
    }
}

/// The `sheet`, after the columns that name its `cases`. Those hold the hottest rung if it is swept.
fn with_cases(model: &Lineage, (cases, sheet): (Vec<&CaseId>, Sheet)) -> Result<Table, Failure> {
    let (naming, own) = (model.naming(), Table::from(sheet));
    let columns = |case: &CaseId, rows| Table::side_by_side(case_columns(case, rows));
    let parts = [columns(&model.cases[0], 0)]
        .into_iter()
        .chain(cases.into_iter().map(|case| columns(case, 1)));
    let named = Table::stacked(parts.collect::<Result<Vec<_>, _>>()?);
    Table::side_by_side([
        named?,
        if naming.swept.get(HOTTEST).is_some() { own.without(&[HOTTEST]) } else { own },
    ])
}
