//! The predictions for one ladder, with their errors.
//!
//! An error takes further solves. Relative to τ it hardly depends on K, so it is found on a short ladder.

use crate::pilot::density::Density;
use crate::{Dynamics, Error, Times, Walk};

/// Or those of the run, if they are more: a large system needs them to overlap.
const RUNGS_FOR_ERRORS: usize = 32;
pub(crate) const LARGEST_RELATIVE_ERROR: f64 = 0.2;
pub(crate) const IMPRECISE: &str = "the error exceeds a fifth of τ; sample longer";

/// A predicted τ, in iterations.
#[derive(Clone)]
pub struct Prediction {
    pub tau: f64,
    pub error: f64,
    pub reliable: bool,
    pub doubt: Option<String>,
}

/// The times of one kernel.
#[derive(Clone)]
pub struct Predictions {
    pub beta: Prediction,
    pub energy: Prediction,
    /// It is NaN in the ideal limit.
    pub coordinate: Prediction,
}

/// The β of a ladder, and of the short one on which its errors are found.
pub struct Ladders([Vec<f64>; 2]);

impl Ladders {
    /// `with` gives the ladder that has so many rungs.
    pub fn new(rungs: usize, density: &Density, with: impl Fn(usize) -> Vec<f64>) -> Self {
        Self([rungs, rungs.min(RUNGS_FOR_ERRORS.max(density.rungs))].map(with))
    }
}

/// The dynamics on a ladder, and on the short ladder with its variations.
pub struct Predictor {
    own: Dynamics,
    short: Dynamics,
    rungs: [usize; 2],
    varied: Vec<Dynamics>,
    /// What turns the variations' squared deviations into a variance.
    variance_factor: f64,
    sound: bool,
}

impl Predictor {
    /// For the limit in which each iteration draws a fresh configuration.
    pub fn ideal(density: &Density, Ladders([betas, short]): &Ladders) -> Result<Self, Error> {
        let varied = density.replicates.iter().map(|levels| Dynamics::ideal(levels, short));
        Ok(Self {
            own: Dynamics::ideal(&density.levels, betas)?,
            short: Dynamics::ideal(&density.levels, short)?,
            rungs: [betas.len(), short.len()],
            varied: varied.collect::<Result<_, _>>()?,
            variance_factor: 1.0 - 1.0 / density.replicates.len() as f64,
            sound: density.doubts.is_empty(),
        })
    }

    /// For so many `steps` on a grid. The error is what a coarser grid changes.
    pub fn on_grid(
        [fine, coarse]: [Walk; 2],
        steps: u64,
        Ladders([betas, short]): &Ladders,
    ) -> Result<Self, Error> {
        Ok(Self {
            own: fine.dynamics(betas, steps)?,
            short: fine.dynamics(short, steps)?,
            rungs: [betas.len(), short.len()],
            varied: vec![coarse.dynamics(short, steps)?],
            variance_factor: 1.0,
            sound: true,
        })
    }

    /// `solve` gives a kernel's times under some dynamics, which has so many rungs.
    pub fn times(&self, solve: &dyn Fn(&Dynamics, usize) -> Result<Times, Error>) -> Predictions {
        let (own, short) = (solve(&self.own, self.rungs[0]), solve(&self.short, self.rungs[1]));
        let varied: Vec<_> = self.varied.iter().map(|other| solve(other, self.rungs[1])).collect();
        let time = |pick: fn(&Times) -> f64| {
            let value = |times: &Result<Times, Error>| times.as_ref().map_or(f64::NAN, pick);
            let squares: f64 =
                varied.iter().map(|other| (value(other) / value(&short) - 1.0).powi(2)).sum();
            let relative = (self.variance_factor * squares).sqrt();
            let precise = relative <= LARGEST_RELATIVE_ERROR;
            let doubt = match &own {
                Err(error) => Some(error.to_string()),
                Ok(_) => (!precise).then(|| IMPRECISE.into()),
            };
            let (tau, reliable) = (value(&own), self.sound && doubt.is_none());
            Prediction { tau, error: tau * relative, reliable, doubt }
        };
        Predictions {
            beta: time(|times| times.beta),
            energy: time(|times| times.energy),
            coordinate: time(|times| times.coordinate.unwrap_or(f64::NAN)),
        }
    }
}
