//! Climbs to the top of a peak, by an evolution strategy.

use ladderlift_tempering::{Fault, Generator};

use super::densities::CountedDensities;
use super::student::Student;
use super::walker::Walker;

/// The points that a climber tries at once.
const TRIALS: usize = 8;
/// Its steps are sized so that this share of them lead up.
const WANTED_SUCCESS: f64 = 0.15;
/// A climb ends at steps of this part of the width that it began in,
const SMALLEST_STEP: f64 = 1e-5;
/// or after so many generations for each dimension.
const LONGEST: usize = 20;
/// A likelihood may rise for ever into the prior's tail, so no step may lose more than this in the log-posterior.
const LARGEST_LOSS: f64 = 10.0;

pub(super) struct Climber {
    pub(super) walker: Walker,
    pub(super) shape: Student,
    size: f64,
    /// The prior's power in what it climbs: 0 for the likelihood, and 1 for the posterior.
    prior_power: f64,
}

impl Climber {
    pub(super) fn new(walker: Walker, shape: Student, prior_power: f64) -> Self {
        Self { size: (walker.point.len() as f64).sqrt().recip(), walker, shape, prior_power }
    }

    /// The most calls that a climb takes.
    pub(super) fn cost(dimensions: usize) -> usize {
        TRIALS * LONGEST * (dimensions + 1)
    }

    fn height(&self, walker: &Walker) -> f64 {
        walker.log_likelihood + self.prior_power * walker.log_prior
    }

    fn choose(&mut self, trials: &[Option<Walker>]) {
        let is_better = |own: &&Walker| {
            self.height(own) > self.height(&self.walker)
                && own.log_posterior() > self.walker.log_posterior() - LARGEST_LOSS
        };
        let better = trials.iter().flatten().filter(is_better);
        let excess = better.clone().count() as f64 / TRIALS as f64 - WANTED_SUCCESS;
        if let Some(best) = better.max_by(|a, b| self.height(a).total_cmp(&self.height(b))) {
            self.walker = best.clone();
        }
        let gain = 6.0 / (self.walker.point.len() as f64 + 1.0).sqrt();
        self.size = (self.size * libm::exp(gain * excess)).min(1.0);
    }
}

/// Takes each of the `climbers` to its summit, or until its index and walker say that it `has_arrived`.
pub(super) fn climb(
    climbers: &mut [Climber],
    mut has_arrived: impl FnMut(usize, &Walker) -> bool,
    target: &mut CountedDensities<'_>,
    rng: &mut Generator,
) -> Result<(), Fault> {
    let (dimensions, mut active) =
        (target.dimensions, Vec::from_iter(climbers.iter_mut().enumerate()));
    for _ in 0..LONGEST * (dimensions + 1) {
        active.retain(|(index, own)| own.size > SMALLEST_STEP && !has_arrived(*index, &own.walker));
        let mut points =
            Vec::from_iter(active.iter().flat_map(|own| own.1.walker.point.repeat(TRIALS)));
        for (trial, point) in points.chunks_mut(dimensions).enumerate() {
            let climber = &active[trial / TRIALS].1;
            climber.shape.shake(point, climber.size, rng);
        }
        let found = target.walkers_at(&points)?;
        active.iter_mut().zip(found.chunks(TRIALS)).for_each(|(own, trials)| own.1.choose(trials));
    }
    Ok(())
}
