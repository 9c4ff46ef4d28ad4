//! What a pilot predicts for each kernel and ladder: the ideal limit, and the times to expect.

use ladderlift_tempering::Kernel;
use ladderlift_tempering::kernels::{Delta, Family};

use crate::observable::Motion;
use crate::reduced::Reduced;
use crate::time::{IMPRECISE, LARGEST_RELATIVE_ERROR};
use crate::{Bottleneck, Dynamics, Error, Gain, Pilot, Solver, Time, Times};

/// Memory hardly ever speeds a chain up. A time further below the ideal limit has missed a bottleneck.
const LEAST_OVER_IDEAL: f64 = 0.7;
/// Observables ride on a ladder of at most the first number of rungs, or up to the second if they must overlap.
const RUNGS_FOR_GAINS: [usize; 2] = [32, 128];
const TOO_STEEP: &str = "the energy's relaxation changes too fast along the ladder for the reduced model, as across a transition; \
    the real time is likely longer, so measure it in a run";

/// Gives the β of a ladder with so many rungs. All its ladders have the same two ends.
pub type Ladders<'a> = &'a (dyn Fn(usize) -> Vec<f64> + Sync);

/// What is predicted for one kernel on one ladder.
#[derive(Clone)]
pub struct Prediction {
    pub ideal: Times<Time>,
    /// There are none if the pilot cannot show its memory.
    pub expected: Option<Expected>,
    /// There is one for each of the pilot's observables.
    pub gains: Vec<Gain>,
}

/// The times to expect of a real run, whose energy has the pilot's memory.
#[derive(Clone)]
pub struct Expected {
    pub beta: Time,
    pub energy: Time,
    /// There is one if the pilot has a kinetic energy.
    pub total_energy: Option<Time>,
    pub bottleneck: Bottleneck,
}

/// A pilot's density of states and memory, on the ladders over one range of β.
pub struct Predictor<'a> {
    pilot: &'a Pilot,
    ladders: Ladders<'a>,
    /// τ of β under IMGS on a ladder that is fine enough: with memory, and in the ideal limit.
    best: [f64; 2],
    /// The model's own relative error in what the memory adds to an ideal time.
    structural_error: f64,
}

/// A [`Predictor`] on one of its ladders.
pub struct OnLadder<'a> {
    predictor: &'a Predictor<'a>,
    ideal: Solver,
    /// The ideal limit on the ladder that observables ride on, if there are any.
    short: Option<Dynamics>,
    /// The reduced chain, with its τ of β under IMGS, which is the yardstick for other kernels.
    pub reduced: Option<(Reduced, f64)>,
}

impl<'a> Predictor<'a> {
    pub fn new(pilot: &'a Pilot, ladders: Ladders<'a>) -> Result<Self, Error> {
        let mut predictor = Self { pilot, ladders, best: [f64::NAN; 2], structural_error: 0.0 };
        let fine = ladders((2 * pilot.density.rungs_to_overlap(ladders)).clamp(16, 512));
        if let Some((memory, (_, yardstick))) = pilot.memory.as_ref().zip(predictor.reduced(&fine)?)
        {
            predictor.structural_error = memory.fit.structural_error(&pilot.density.on(&fine));
            predictor.best = [yardstick, predictor.ideal_yardstick(&fine)?];
        }
        Ok(predictor)
    }

    pub fn on(&self, rungs: usize) -> Result<OnLadder<'_>, Error> {
        let Pilot { density, observables, .. } = self.pilot;
        let short = (!observables.is_empty()).then(|| {
            let enough = density
                .rungs_to_overlap(self.ladders)
                .clamp(RUNGS_FOR_GAINS[0], RUNGS_FOR_GAINS[1]);
            Dynamics::ideal(&density.levels, &(self.ladders)(rungs.min(enough)))
        });
        let (ideal, short) = (Solver::ideal(density, self.ladders, rungs)?, short.transpose()?);
        Ok(OnLadder {
            predictor: self,
            ideal,
            short,
            reduced: self.reduced(&(self.ladders)(rungs))?,
        })
    }

    fn reduced(&self, betas: &[f64]) -> Result<Option<(Reduced, f64)>, Error> {
        let Pilot { density, memory: Some(memory), .. } = self.pilot else { return Ok(None) };
        let mut reduced = Reduced::new(density.on(betas), &memory.fit, memory.freedom)?;
        reduced.saving = if self.pilot.rough_errors { 2 } else { 1 };
        let yardstick = match memory.fit.has_memory() {
            true => reduced.rough_tau_of_beta(&*imgs()),
            false => self.ideal_yardstick(betas)?,
        };
        Ok(Some((reduced, yardstick)))
    }

    fn ideal_yardstick(&self, betas: &[f64]) -> Result<f64, Error> {
        let times = Dynamics::ideal(&self.pilot.density.levels, betas)?.times(&*imgs());
        Ok(times.map_or(f64::NAN, |times| times.beta))
    }
}

fn imgs() -> Box<dyn Kernel> {
    Family::named("imgs").expect("IMGS is a kernel").kernel(Delta::ONE)
}

impl OnLadder<'_> {
    pub fn predict(&self, kernel: &dyn Kernel) -> Prediction {
        let ideal = self.ideal.times(&|dynamics| dynamics.times(kernel));
        let (expected, observables) =
            (self.expected(kernel, &ideal), &self.predictor.pilot.observables);
        let gains = self.short.as_ref().map(|short| {
            let (motion, time) = (
                Motion::new(short, kernel),
                self.time_over_the_ladder(short, &ideal, expected.as_ref()),
            );
            observables.iter().map(|own| own.gain(&motion, &ideal.beta, time)).collect()
        });
        Prediction { ideal, expected, gains: gains.unwrap_or_default() }
    }

    /// τ of the configuration's way over the ladder, and its relative error.
    ///
    /// Rates follow the energy, which lags behind β. Memory adds to its τ through the part of it that differs between rungs.
    fn time_over_the_ladder(
        &self,
        short: &Dynamics,
        ideal: &Times<Time>,
        expected: Option<&Expected>,
    ) -> (f64, f64) {
        let Some(Expected { beta, energy, .. }) = expected else {
            return (ideal.beta.tau, ideal.beta.error / ideal.beta.tau);
        };
        let share =
            self.predictor.pilot.density.on(short.ladder.betas()).share_between_rungs().max(0.5);
        let lagging = ideal.beta.tau + (energy.tau - ideal.energy.tau) / share;
        if lagging > beta.tau {
            (lagging, energy.error / share / lagging)
        } else {
            (beta.tau, beta.error / beta.tau)
        }
    }

    /// The `ideal` times are the same kernel's. Their errors are those of the density of states.
    fn expected(&self, kernel: &dyn Kernel, ideal: &Times<Time>) -> Option<Expected> {
        let Predictor { pilot, best, structural_error, .. } = *self.predictor;
        let (memory, (reduced, yardstick)) = pilot.memory.as_ref().zip(self.reduced.as_ref())?;
        let unsound = memory.fit.doubt.as_ref().or(pilot.density.doubts.first());
        let expected = |reduced: Option<Time>, ideal: &Time| {
            let own = reduced.unwrap_or(Time { tau: ideal.tau, ..Time::default() });
            let of_pilot = libm::hypot(own.error, own.tau * ideal.error / ideal.tau);
            let of_model = structural_error * (own.tau - ideal.tau).abs();
            let error = libm::hypot(of_pilot, of_model);
            let doubt = if own.tau < LEAST_OVER_IDEAL * ideal.tau {
                Some("the reduced chain is too short to cross the ladder's narrowest place".into())
            } else {
                let precise = error <= LARGEST_RELATIVE_ERROR * own.tau;
                let cause = if of_model > of_pilot { TOO_STEEP } else { IMPRECISE };
                ideal.doubt.clone().or((!precise).then(|| cause.into()))
            };
            let doubt = doubt.or(unsound.cloned());
            Time { error, reliable: doubt.is_none(), doubt, ..own }
        };
        let runs =
            ideal.beta.tau.is_finite() && (memory.fit.has_memory() || memory.freedom.is_some());
        let [beta, energy, total] =
            if runs { reduced.times(kernel).map(Some) } else { [None, None, None] };
        let beta = expected(beta, &ideal.beta);
        Some(Expected {
            bottleneck: Bottleneck::new(beta.tau, *yardstick, best, memory.is_dynamics),
            beta,
            energy: expected(energy, &ideal.energy),
            total_energy: memory.freedom.map(|_| expected(total, &ideal.energy)),
        })
    }
}
