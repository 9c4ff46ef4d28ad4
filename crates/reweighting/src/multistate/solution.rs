//! The free energies of the sampled states, from which all else follows.

use std::sync::atomic::AtomicBool;

use nalgebra::DVector;

use crate::multistate::descent::{Point, descend};
use crate::multistate::doubt::Doubt;
use crate::multistate::error::{Error, agree};
use crate::multistate::matrix::Matrix;
use crate::multistate::mixture::{Mixture, Shares};
use crate::multistate::walk::{Stop, check, walk};
use crate::multistate::{guess, laplacian};

/// How to solve MBAR's equations.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Solver<'a> {
    iterations: Option<usize>,
    start: &'a [f64],
    stop: Stop<'a>,
}

impl<'a> Solver<'a> {
    /// It finds its own start, and takes at most 500 iterations.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most iterations, each of which reads the matrix once.
    pub fn iterations(self, iterations: usize) -> Self {
        Self { iterations: Some(iterations), ..self }
    }

    /// A guess of each state's free energy, which is used if it is better than the solver's own.
    pub fn start(self, start: &'a [f64]) -> Self {
        Self { start, ..self }
    }

    /// Ends with [`Error::Stopped`] soon after this `flag` is set.
    pub fn stop_on(self, flag: &'a AtomicBool) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// Solves for the reduced `potentials`, whose states gave these `counts` of samples, in any order.
    ///
    /// A state may have no samples, or equal another. +∞ stands for a forbidden sample.
    pub fn solve(self, potentials: &dyn Matrix, counts: &[usize]) -> Result<Solution, Error> {
        agree("counts of samples, one for each state", counts.len(), potentials.rows())?;
        let total = counts.iter().fold(0, |total: usize, &count| total.saturating_add(count));
        agree("samples in the sum of the counts", total, potentials.samples())?;
        if total == 0 {
            return Err(Error::NoSamples);
        }
        let sampled = Vec::from_iter((0..counts.len()).filter(|&state| counts[state] > 0));
        if !self.start.is_empty() {
            agree("initial free energies", self.start.len(), counts.len())?;
            if let Some(&state) = sampled.iter().find(|&&state| !self.start[state].is_finite()) {
                return Err(Error::BadStart { state });
            }
        }
        check(potentials, &sampled, self.stop)?;
        let counts = Vec::from_iter(sampled.iter().map(|&state| counts[state]));
        let log_weights =
            &guess::log_weights(potentials, &sampled, &counts, self.start, self.stop)?;
        let rough = Mixture { potentials, sampled: &sampled, log_weights };
        let better = guess::rehearsed(rough, &counts, self.stop)?;
        let start = Mixture { log_weights: better.as_ref().unwrap_or(log_weights), ..rough };
        let counts = DVector::from_iterator(counts.len(), counts.iter().map(|&count| count as f64));
        let (point, iterations) =
            descend(start, &counts, self.iterations.unwrap_or(500), self.stop)?;
        Ok(Solution { shape: [potentials.rows(), total], sampled, counts, point, iterations })
    }
}

/// It keeps no samples, so its methods take the same potentials again.
#[derive(Clone, Debug)]
pub struct Solution {
    shape: [usize; 2],
    /// The states that have samples, to which the next two fields refer.
    pub(crate) sampled: Vec<usize>,
    pub(crate) counts: DVector<f64>,
    pub(crate) point: Point,
    iterations: usize,
}

impl Solution {
    /// Whether the equations hold.
    pub fn converged(&self) -> bool {
        self.point.residual(&self.counts).is_none()
    }

    /// The iterations that it took on all the samples.
    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// The sampled states, in groups that barely overlap. All is well if there is one.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let states = |group: Vec<usize>| group.into_iter().map(|at| self.sampled[at]).collect();
        laplacian::groups(&self.point.ties, &self.counts).into_iter().map(states).collect()
    }

    /// Reasons to distrust all that follows from it; empty if there are none.
    pub fn doubts(&self) -> Vec<Doubt> {
        let apart = Some(self.groups()).filter(|groups| groups.len() > 1).map(Doubt::NoOverlap);
        self.point
            .residual(&self.counts)
            .map(Doubt::NotConverged)
            .into_iter()
            .chain(apart)
            .collect()
    }

    /// ln D_n. In a state with the free energy f, sample n weighs exp(f − u_n)/D_n.
    pub fn log_denominators(&self, potentials: &dyn Matrix) -> Result<Vec<f64>, Error> {
        let mixture = self.mixture(potentials)?;
        let parts = walk(potentials, None, (0, Vec::new), |samples, shares: &mut Shares, all| {
            mixture.share_out(samples, shares);
            all.extend_from_slice(&shares.log_denominators);
            Ok(())
        });
        Ok(parts?.concat())
    }

    pub(crate) fn mixture<'a>(&'a self, potentials: &'a dyn Matrix) -> Result<Mixture<'a>, Error> {
        agree("states", potentials.rows(), self.shape[0])?;
        agree("samples", potentials.samples(), self.shape[1])?;
        Ok(Mixture {
            potentials,
            sampled: &self.sampled,
            log_weights: self.point.log_weights.as_slice(),
        })
    }
}
