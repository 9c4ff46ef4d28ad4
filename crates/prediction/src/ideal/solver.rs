//! The times on one ladder, with their errors.
//!
//! An error takes further solves. Relative to τ it hardly depends on K, so it is found on a short ladder.

use crate::time::{IMPRECISE, LARGEST_RELATIVE_ERROR};
use crate::{Density, Dynamics, Error, Ladders, Time, Times, Walk};

/// The short ladder has at most 32 rungs, unless a large system needs more for them to overlap.
fn short(rungs: usize, density: &Density) -> usize {
    rungs.min(density.rungs.max(32))
}

/// The dynamics on a ladder, and on the short ladder with its variations.
pub struct Solver {
    own: Dynamics,
    short: Dynamics,
    varied: Vec<Dynamics>,
    /// The variance is this times the variations' squared deviations.
    variance_factor: f64,
    sound: bool,
}

impl Solver {
    /// Solves the limit in which each iteration draws a fresh configuration.
    pub fn ideal(density: &Density, ladders: Ladders<'_>, rungs: usize) -> Result<Self, Error> {
        let (betas, short) = (ladders(rungs), ladders(short(rungs, density)));
        let varied = density.replicates.iter().map(|levels| Dynamics::ideal(levels, &short));
        Ok(Self {
            own: Dynamics::ideal(&density.levels, &betas)?,
            short: Dynamics::ideal(&density.levels, &short)?,
            varied: varied.collect::<Result<_, _>>()?,
            variance_factor: 1.0 - 1.0 / density.replicates.len() as f64,
            sound: density.doubts.is_empty(),
        })
    }

    /// Solves so many `steps` an iteration on a grid. The error is what a coarser grid changes.
    pub fn on_grid(
        ([fine, coarse], steps): ([Walk; 2], u64),
        (density, ladders, rungs): (&Density, Ladders<'_>, usize),
    ) -> Result<Self, Error> {
        let (betas, short) = (ladders(rungs), ladders(short(rungs, density)));
        let (own, varied) = (fine.dynamics(&betas, steps)?, vec![coarse.dynamics(&short, steps)?]);
        let short = fine.dynamics(&short, steps)?;
        Ok(Self { own, short, varied, variance_factor: 1.0, sound: true })
    }

    /// `solve` gives a kernel's times under some dynamics.
    pub fn times(&self, solve: &dyn Fn(&Dynamics) -> Result<Times, Error>) -> Times<Time> {
        let (own, short) = (solve(&self.own), solve(&self.short));
        let varied = Vec::from_iter(self.varied.iter().map(solve));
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
            Time { tau, error: tau * relative, reliable, doubt, correlation: Vec::new() }
        };
        let on_grid = self.own.points[0].coordinate.is_some();
        Times {
            beta: time(|times| times.beta),
            energy: time(|times| times.energy),
            coordinate: on_grid.then(|| time(|times| times.coordinate.unwrap_or(f64::NAN))),
        }
    }
}
