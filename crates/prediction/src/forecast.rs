//! The times to expect of a real run: those of the reduced chain, which has the pilot's memory.

use ladderlift_tempering::Kernel;
use ladderlift_tempering::kernels::{Delta, Family};

use crate::gains::Gains;
use crate::memory::{Estimate, Reduced};
use crate::pilot::Pilot;
use crate::pilot::density::Density;
use crate::pilot::energy_memory::EnergyMemory;
use crate::predictor::{IMPRECISE, LARGEST_RELATIVE_ERROR, Prediction, Predictions};
use crate::{Dynamics, Error};

/// Memory hardly ever speeds a chain up. A time further below the ideal limit has missed a bottleneck.
const LEAST_OVER_IDEAL: f64 = 0.7;
const TOO_STEEP: &str = "the energy's relaxation changes too fast along the ladder for the reduced model, as across a transition; \
    the real time is likely longer, so measure it in a run";

/// One observable's time, and its C(t) with errors if there is any memory.
#[derive(Clone)]
pub struct Expected {
    pub time: Prediction,
    pub correlation: Vec<(u64, f64, f64)>,
}

/// What to expect of one kernel on one ladder.
#[derive(Clone)]
pub struct Expectations {
    pub beta: Expected,
    pub energy: Expected,
    /// There is one if the pilot has a kinetic energy.
    pub total_energy: Option<Expected>,
    pub gains: Gains,
}

/// A pilot's density of states and memory, on any ladder over its range.
pub struct Forecast<'a> {
    density: &'a Density,
    memory: &'a EnergyMemory,
    /// τ of β under IMGS on a ladder that is fine enough: with memory, and in the ideal limit.
    best: [f64; 2],
    /// The model's own relative error in what the memory adds to an ideal time.
    structural_error: f64,
}

/// The same, on one ladder.
pub struct OnLadder<'a> {
    forecast: &'a Forecast<'a>,
    reduced: Reduced,
    /// τ of β under IMGS, which is the yardstick for other kernels.
    yardstick: f64,
}

impl<'a> Forecast<'a> {
    /// There is none without a memory. `with` gives the ladder that has so many rungs.
    pub fn of(pilot: &'a Pilot, with: impl Fn(usize) -> Vec<f64>) -> Result<Option<Self>, Error> {
        let Pilot { density, memory: Some(memory), .. } = pilot else { return Ok(None) };
        let fine = with((2 * density.rungs_to_overlap(&with)).clamp(16, 512));
        let structural_error = memory.fit.structural_error(&density.on(&fine));
        let mut forecast = Self { density, memory, best: [f64::NAN; 2], structural_error };
        forecast.best = [forecast.on(&fine)?.yardstick, forecast.ideal_yardstick(&fine)?];
        Ok(Some(forecast))
    }

    pub fn on(&self, betas: &[f64]) -> Result<OnLadder<'_>, Error> {
        let reduced = Reduced::new(self.density.on(betas), &self.memory.fit, self.memory.freedom)?;
        let yardstick = match self.memory.fit.has_memory() {
            true => reduced.rough_tau_of_beta(&*imgs()),
            false => self.ideal_yardstick(betas)?,
        };
        Ok(OnLadder { forecast: self, reduced, yardstick })
    }

    fn ideal_yardstick(&self, betas: &[f64]) -> Result<f64, Error> {
        let times = Dynamics::ideal(&self.density.levels, betas)?.times(&*imgs());
        Ok(times.map_or(f64::NAN, |times| times.beta))
    }
}

fn imgs() -> Box<dyn Kernel> {
    Family::named("imgs").expect("IMGS is a kernel").kernel(Delta::ONE)
}

impl OnLadder<'_> {
    /// The reduced chain's rungs over so many `iterations`, from each of the `starts`.
    pub fn walks(
        &self,
        kernel: &dyn Kernel,
        starts: &[usize],
        iterations: usize,
    ) -> Vec<Vec<usize>> {
        self.reduced.walks(kernel, starts, iterations)
    }

    /// The `ideal` times are the same kernel's. Their errors are those of the density of states.
    pub fn expected(&self, kernel: &dyn Kernel, ideal: &Predictions) -> Expectations {
        let EnergyMemory { fit, freedom, is_dynamics, .. } = self.forecast.memory;
        let runs = ideal.beta.tau.is_finite() && (fit.has_memory() || freedom.is_some());
        let times = runs.then(|| self.reduced.times(kernel));
        let unsound = fit.doubt.as_ref().or(self.forecast.density.doubts.first());
        let expected = |estimate: Option<&Estimate>, ideal: &Prediction| {
            let (tau, own_error) = estimate.map_or((ideal.tau, 0.0), |own| (own.tau, own.error));
            let of_pilot = libm::hypot(own_error, tau * ideal.error / ideal.tau);
            let of_model = self.forecast.structural_error * (tau - ideal.tau).abs();
            let error = libm::hypot(of_pilot, of_model);
            let doubt = if tau < LEAST_OVER_IDEAL * ideal.tau {
                Some("the reduced chain is too short to cross the ladder's narrowest place".into())
            } else {
                let precise = error <= LARGEST_RELATIVE_ERROR * tau;
                let cause = if of_model > of_pilot { TOO_STEEP } else { IMPRECISE };
                ideal.doubt.clone().or((!precise).then(|| cause.into()))
            };
            let doubt = doubt.or(unsound.cloned());
            let time = Prediction { tau, error, reliable: doubt.is_none(), doubt };
            Expected {
                time,
                correlation: estimate.map_or(Vec::new(), |own| own.correlation.clone()),
            }
        };
        let beta = expected(times.as_ref().map(|own| &own.beta), &ideal.beta);
        let total = times.as_ref().map(|own| &own.total_energy);
        Expectations {
            gains: Gains::new(beta.time.tau, self.yardstick, self.forecast.best, *is_dynamics),
            beta,
            energy: expected(times.as_ref().map(|own| &own.energy), &ideal.energy),
            total_energy: freedom.map(|_| expected(total, &ideal.energy)),
        }
    }
}
