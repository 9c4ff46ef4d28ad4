//! The tables of a `predict` stage.

use ladderlift_prediction::{Expectations, Expected, Pilot};
use ladderlift_tables::records::{
    ByCase, CaseId, Correlation, ExpectedTau, FixedTau, Forecasted, IdealTimes, Outlook,
    PredictedTau, RereadTau, StartingWeight,
};
use ladderlift_tables::store::{Cell, Failure, Record, Table};

use super::solver::{Solution, named};
use crate::stage::{Lineage, Output};

pub(crate) const TOTAL_ENERGY: &str = "total_energy";

#[derive(Default)]
pub(crate) struct Tables {
    outlooks: Vec<Outlook>,
    times: ByCase<PredictedTau>,
    readings: ByCase<RereadTau>,
    expected: ByCase<ExpectedTau>,
    correlations: ByCase<Correlation>,
    /// There is one for each model.
    recommended: Vec<Outlook>,
    weights: ByCase<StartingWeight>,
    memory: ByCase<FixedTau>,
}

impl Tables {
    /// Adds the `solutions` of one `model`, whose `pilot` had these `betas`.
    pub(crate) fn add(
        &mut self,
        model: &Lineage,
        pilot: &Pilot,
        betas: &[f64],
        solutions: Vec<Solution>,
    ) {
        let (first, boltzmann) = (self.outlooks.len(), model.system().boltzmann());
        for Solution { outlook, times, readings } in solutions {
            self.times.0.push((outlook.case.clone(), times));
            self.readings.0.push((outlook.case.clone(), readings));
            if let Some(Expectations { beta, energy, total_energy, .. }) = &outlook.expected {
                let total = total_energy.iter().map(|own| (TOTAL_ENERGY, own));
                for (name, own) in named(model.system(), beta, energy).into_iter().chain(total) {
                    self.add_expected(&outlook.case, name, own);
                }
            }
            self.outlooks.push(outlook);
        }
        if let Some(best) = Outlook::recommended(&self.outlooks[first..]) {
            let rungs = StartingWeight::on(model.betas(&best.case), &pilot.density, boltzmann);
            self.weights.0.push((best.case.clone(), rungs));
            self.recommended.push(best.clone());
        }
        if let Some(memory) = &pilot.memory {
            let case = CaseId::ladder(betas.len(), model.variants[0].swept.clone());
            self.memory.0.push((case, FixedTau::on(betas, memory, boltzmann)));
        }
    }

    fn add_expected(
        &mut self,
        case: &CaseId,
        name: &str,
        Expected { time, correlation }: &Expected,
    ) {
        let row = ExpectedTau {
            observable: name.into(),
            tau: time.tau,
            tau_error: time.error,
            reliable: time.reliable,
            doubt: time.doubt.clone().unwrap_or_default(),
        };
        self.expected.push(case, row);
        for &(lag, value, error) in correlation {
            self.correlations
                .push(case, Correlation { observable: name.into(), lag, value, error });
        }
    }

    pub(crate) fn write_readings(
        &self,
        lineage: &Lineage,
        output: &mut Output,
    ) -> Result<(), Failure> {
        output.rows(lineage, &self.readings)
    }

    pub(crate) fn write_without_memory(
        &self,
        lineage: &Lineage,
        output: &mut Output,
    ) -> Result<(), Failure> {
        let limits =
            self.outlooks.iter().map(|own| (own.case.clone(), vec![IdealTimes::from(&own.ideal)]));
        output.rows(lineage, &ByCase::new(limits.collect()))?;
        output.rows(lineage, &self.times)
    }

    pub(crate) fn write(&self, lineage: &Lineage, output: &mut Output) -> Result<(), Failure> {
        output.rows::<Forecasted>(lineage, &Outlook::rows(&self.outlooks))?;
        output.rows(lineage, &self.times)?;
        output.rows(lineage, &self.expected)?;
        output.rows(lineage, &self.correlations)?;
        output.rows(lineage, &self.weights)?;
        output.table(
            FixedTau::TABLE,
            &lineage.naming().by_case(&self.memory)?.without(&CaseId::COLUMNS),
        )?;
        let advice = self.recommended.iter().map(|own| own.advice().unwrap_or_default()).collect();
        let best = lineage.naming().by_case(&Outlook::rows(&self.recommended))?;
        output.table(
            "recommendation",
            &Table::side_by_side([best, String::column("advice", advice)])?,
        )
    }
}
