//! The rows of predictions for one model on one ladder.

use ladderlift_prediction::{
    Density, Dynamics, Error, Forecast, Ladders, OnLadder, Prediction, Predictions, Predictor,
};
use ladderlift_tables::records::{CaseId, Outlook, PredictedTau, RereadTau};
use ladderlift_tables::store::Failure;

use super::reading::Reading;
use crate::stage::{Lineage, System};

/// The error of the grid is what this much more spacing changes.
const COARSER: f64 = 1.5;

pub(crate) struct Solver<'a> {
    /// The lineage of the model's samples, with the flip to predict for.
    source: &'a Lineage,
    ideal: Predictor,
    with_memory: Option<OnLadder<'a>>,
    /// There is one for each Γ of the samples, if the model has a grid.
    on_grids: Vec<(u64, Predictor)>,
}

/// One case's times: as we read the kernel, and under each other reading.
pub(crate) struct Solution {
    pub(crate) outlook: Outlook,
    pub(crate) times: Vec<PredictedTau>,
    pub(crate) readings: Vec<RereadTau>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(
        density: &Density,
        forecast: Option<&'a Forecast<'a>>,
        source: &'a Lineage,
        rungs: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Failure> {
        let (betas, mut on_grids) = (source.respaced(rungs), Vec::new());
        let ladders = Ladders::new(rungs, density, |rungs| source.respaced(rungs));
        let walk = |coarseness| source.system().walk((betas[0], betas[rungs - 1]), coarseness);
        for steps in source.variants.iter().map(|own| own.run.steps) {
            let Some((fine, coarse)) = walk(1.0).zip(walk(COARSER)) else { break };
            let on_grid = || -> Result<Predictor, Error> {
                Predictor::on_grid([fine?, coarse?], steps, &ladders)
            };
            match on_grid() {
                Ok(predictor) => on_grids.push((steps, predictor)),
                Err(error) => warnings
                    .push(format!("K = {rungs}: only the ideal limit is given, since {error}")),
            }
        }
        Ok(Self {
            source,
            ideal: Predictor::ideal(density, &ladders).map_err(Failure::other)?,
            with_memory: forecast.map(|own| own.on(&betas)).transpose().map_err(Failure::other)?,
            on_grids,
        })
    }

    /// A solve on a fine ladder and a grid takes some 0.4 GB. Two threads are limit enough.
    pub(crate) fn most_at_once(&self, rungs: usize) -> usize {
        let is_large = !self.on_grids.is_empty() && rungs > 128;
        if is_large && rayon::current_num_threads() > 2 { 2 } else { usize::MAX }
    }

    /// The other `readings` are solved on the grids, or in the ideal limit if there is none.
    pub(crate) fn solve(&self, case: &CaseId, readings: &[Reading]) -> Solution {
        let ideal = self.times(&self.ideal, case, None);
        let on_grids = |reading| {
            let own = |(steps, grid): &(u64, Predictor)| {
                self.rows(&self.times(grid, case, reading), Some(*steps))
            };
            Vec::from_iter(self.on_grids.iter().flat_map(own))
        };
        let (limit, finite) = (self.rows(&ideal, None), on_grids(None));
        let reread = |&reading: &Reading| {
            let rows = match (reading.changes(case), finite.is_empty()) {
                (true, true) => self.rows(&self.times(&self.ideal, case, Some(reading)), None),
                (true, false) => on_grids(Some(reading)),
                (false, true) => limit.clone(),
                (false, false) => finite.clone(),
            };
            rows.into_iter().map(
                move |PredictedTau { observable, steps, tau, tau_error, reliable }| RereadTau {
                    observable,
                    steps,
                    tau,
                    tau_error,
                    reliable,
                    variant: reading.description().into(),
                },
            )
        };
        let kernel = case.kernel(self.source.flip);
        let expected = self.with_memory.as_ref().map(|own| own.expected(&*kernel, &ideal));
        Solution {
            readings: readings.iter().flat_map(reread).collect(),
            outlook: Outlook { case: case.clone(), ideal, expected },
            times: [limit, finite].concat(),
        }
    }

    fn times(&self, predictor: &Predictor, case: &CaseId, reading: Option<Reading>) -> Predictions {
        predictor.times(&|dynamics: &Dynamics, rungs| match reading {
            Some(reading) => reading.times(dynamics, &CaseId { rungs, ..case.clone() }),
            None => dynamics.times(&*case.kernel(self.source.flip)),
        })
    }

    /// The rows of β, the energy, what is proportional to it, and on a grid the coordinate.
    fn rows(&self, times: &Predictions, steps: Option<u64>) -> Vec<PredictedTau> {
        let mut named = named(self.source.system(), &times.beta, &times.energy);
        named.extend(steps.map(|_| ("x", &times.coordinate)));
        let row = |(name, time): (&str, &Prediction)| PredictedTau {
            observable: name.into(),
            steps: steps.map_or(f64::NAN, |steps| steps as f64),
            tau: time.tau,
            tau_error: time.error,
            reliable: time.reliable,
        };
        named.into_iter().map(row).collect()
    }
}

/// The results for β and for the energy under their names, and again for what is proportional to it.
pub(crate) fn named<'t, T>(
    system: &dyn System,
    beta: &'t T,
    energy: &'t T,
) -> Vec<(&'static str, &'t T)> {
    let (parameter, scaled) =
        (system.parameter(), system.scaled_energy().map(|name| (name, energy)));
    [(parameter.name, beta), (parameter.conjugate, energy)].into_iter().chain(scaled).collect()
}
