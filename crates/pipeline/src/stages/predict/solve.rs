//! The predictions for one ladder, with their errors.
//!
//! An error takes further solves. Relative to τ it hardly depends on K, so it is found on a short ladder.

use ladderlift_prediction::{Dynamics, Error, Times};

use super::density::Density;
use super::reading::Reading;
use crate::Failure;
use crate::case::CaseId;
use crate::stage::Lineage;
use crate::stages::ladder::respaced;
use crate::table::{Value, cells};

/// Or those of the run, if they are more: a large system needs them to overlap.
const RUNGS_FOR_ERRORS: usize = 32;
/// The error of the grid is what this much more spacing changes.
const COARSER: f64 = 1.5;
const LARGEST_RELATIVE_ERROR: f64 = 0.2;

#[derive(Clone)]
pub(crate) struct Time {
    observable: &'static str,
    /// None in the ideal limit.
    steps: Option<u64>,
    pub(crate) tau: f64,
    pub(crate) error: f64,
    pub(crate) reliable: bool,
    pub(crate) doubt: Option<String>,
}

impl Time {
    pub(crate) fn cells(&self) -> [Value; 5] {
        let steps = self.steps.map(|steps| steps as f64);
        cells![self.observable, steps, self.tau, self.error, self.reliable]
    }
}

/// The dynamics on the ladder, and on the short ladder with its variations.
struct Family {
    own: Dynamics,
    short: Dynamics,
    short_rungs: usize,
    varied: Vec<Dynamics>,
    /// What turns the variations' squared deviations into a variance.
    variance_factor: f64,
    steps: Option<u64>,
    sound: bool,
}

pub(crate) struct Solver<'a> {
    lineage: &'a Lineage,
    ideal: Family,
    finite: Option<Family>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(
        density: &Density,
        lineage: &'a Lineage,
        rungs: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Failure> {
        let [betas, short] = [rungs, rungs.min(RUNGS_FOR_ERRORS.max(density.rungs))]
            .map(|rungs| respaced(lineage, rungs));
        let limit = |levels, betas| Dynamics::ideal(levels, betas).map_err(Failure::other);
        let varied = density.replicates.iter().map(|levels| limit(levels, &short));
        let ideal = Family {
            own: limit(&density.levels, &betas)?,
            short: limit(&density.levels, &short)?,
            short_rungs: short.len(),
            varied: varied.collect::<Result<_, _>>()?,
            variance_factor: 1.0 - 1.0 / density.replicates.len() as f64,
            steps: None,
            sound: density.doubts.is_empty(),
        };

        let (range, steps) = ((betas[0], betas[rungs - 1]), lineage.run.steps);
        let walks = lineage.system.walk(range, 1.0).zip(lineage.system.walk(range, COARSER));
        let finite = walks.map(|(fine, coarse)| -> Result<Family, Error> {
            let fine = fine?;
            Ok(Family {
                own: fine.dynamics(&betas, steps)?,
                short: fine.dynamics(&short, steps)?,
                short_rungs: short.len(),
                varied: vec![coarse?.dynamics(&short, steps)?],
                variance_factor: 1.0,
                steps: Some(steps),
                sound: true,
            })
        });
        let warn = |error: &Error| {
            warnings.push(format!("K = {rungs}: only the ideal limit is given, since {error}"));
        };
        Ok(Self { lineage, ideal, finite: finite.transpose().inspect_err(warn).ok().flatten() })
    }

    /// A solve on a fine ladder and a grid takes some 0.4 GB.
    pub(crate) fn most_at_once(&self, rungs: usize) -> usize {
        if self.finite.is_some() && rungs > 128 { 2 } else { usize::MAX }
    }

    /// Of β, the energy, and what is proportional to the energy.
    pub(crate) fn ideal(&self, case: CaseId, reading: Option<Reading>) -> Vec<Time> {
        self.ideal.times(case, reading, self.lineage)
    }

    /// At the run's Γ, if the model has a grid.
    pub(crate) fn finite(&self, case: CaseId, reading: Option<Reading>) -> Vec<Time> {
        self.finite.iter().flat_map(|family| family.times(case, reading, self.lineage)).collect()
    }
}

impl Family {
    fn times(&self, case: CaseId, reading: Option<Reading>, lineage: &Lineage) -> Vec<Time> {
        let solve = |dynamics: &Dynamics, case: CaseId| match reading {
            Some(reading) => reading.times(dynamics, case),
            None => dynamics.times(&*case.kernel(lineage.flip)),
        };
        let short_case = CaseId { rungs: self.short_rungs, ..case };
        let (own, short) = (solve(&self.own, case), solve(&self.short, short_case));
        let varied: Vec<_> = self.varied.iter().map(|other| solve(other, short_case)).collect();

        let time = |observable, pick: fn(&Times) -> f64| {
            let value = |times: &Result<Times, Error>| times.as_ref().map_or(f64::NAN, pick);
            let squares: f64 =
                varied.iter().map(|other| (value(other) / value(&short) - 1.0).powi(2)).sum();
            let relative = (self.variance_factor * squares).sqrt();
            let precise = relative <= LARGEST_RELATIVE_ERROR;
            let doubt = match &own {
                Err(error) => Some(error.to_string()),
                Ok(_) => (!precise).then(|| "the error exceeds a fifth of τ; sample longer".into()),
            };
            let (tau, reliable) = (value(&own), self.sound && doubt.is_none());
            Time { observable, steps: self.steps, tau, error: tau * relative, reliable, doubt }
        };
        let parameter = lineage.system.parameter();
        let mut times = vec![
            time(parameter.name, |times| times.beta),
            time(parameter.conjugate, |times| times.energy),
        ];
        times.extend(lineage.system.scaled_energy().map(|name| time(name, |times| times.energy)));
        times.extend(self.steps.map(|_| time("x", |times| times.coordinate.unwrap_or(f64::NAN))));
        times
    }
}
