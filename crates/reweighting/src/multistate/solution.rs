//! The free energies of the sampled states, from which all else follows.

use std::sync::atomic::AtomicBool;

use nalgebra::{DMatrix, DVector};

use super::equations::{Equations, Pass};
use super::matrix::Matrix;
use super::mixture::{Memberships, StateMixture};
use super::walk::{check, walk};
use super::{guess, laplacian};
use crate::error::agree;
use crate::{Doubt, Error, newton};

/// How to solve MBAR's equations.
#[derive(Clone, Copy, Debug)]
pub struct Solver<'a> {
    /// The most steps of Newton's method.
    pub iterations: usize,
    /// Any guess of each state's free energy, which is used if it is better than the solver's own.
    pub start: &'a [f64],
    /// It ends with [`Error::Stopped`] soon after this flag is set.
    pub stop: Option<&'a AtomicBool>,
}

impl Default for Solver<'_> {
    fn default() -> Self {
        Self { iterations: 500, start: &[], stop: None }
    }
}

impl Solver<'_> {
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
        let counts = DVector::from_fn(sampled.len(), |at, _| counts[sampled[at]] as f64);
        let equations =
            Equations { potentials, sampled: &sampled, counts: &counts, stop: self.stop };
        let start = equations.at(guess::log_weights(equations, self.start)?)?;
        let (Pass { log_weights, ties, .. }, unconverged) =
            newton::minimise(start, self.iterations)?;
        let shape = [potentials.rows(), total];
        Ok(Solution { shape, sampled, counts, log_weights, ties, unconverged })
    }
}

/// The solved equations. It keeps no samples, so its methods take the same potentials again.
#[derive(Clone, Debug)]
pub struct Solution {
    shape: [usize; 2],
    /// The states that have samples, to which the next three fields refer.
    pub(super) sampled: Vec<usize>,
    pub(super) counts: DVector<f64>,
    log_weights: DVector<f64>,
    pub(super) ties: DMatrix<f64>,
    pub(super) unconverged: Option<Doubt>,
}

impl Solution {
    pub fn converged(&self) -> bool {
        self.unconverged.is_none()
    }

    /// The sampled states, in groups that barely overlap. All is well if there is one.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let states = |group: Vec<usize>| group.into_iter().map(|at| self.sampled[at]).collect();
        laplacian::groups(&self.ties, &self.counts).into_iter().map(states).collect()
    }

    /// Reasons to distrust all that follows from it; empty if there are none.
    pub fn doubts(&self) -> Vec<Doubt> {
        let apart = Some(self.groups()).filter(|groups| groups.len() > 1);
        self.unconverged.iter().cloned().chain(apart.map(Doubt::DisconnectedStates)).collect()
    }

    /// ln D_n. In a state with the free energy f, sample n weighs exp(f − u_n)/D_n.
    pub fn log_denominators(&self, potentials: &dyn Matrix) -> Result<Vec<f64>, Error> {
        let mixture = self.mixture(potentials)?;
        let parts =
            walk(potentials, None, (0, Vec::new), |samples, memberships: &mut Memberships, all| {
                mixture.assign(samples, memberships);
                all.extend_from_slice(&memberships.log_denominators);
                Ok(())
            });
        Ok(parts?.concat())
    }

    pub(super) fn mixture<'a>(
        &'a self,
        potentials: &'a dyn Matrix,
    ) -> Result<StateMixture<'a>, Error> {
        agree("states", potentials.rows(), self.shape[0])?;
        agree("samples", potentials.samples(), self.shape[1])?;
        let (sampled, log_weights) = (&self.sampled, self.log_weights.as_slice());
        Ok(StateMixture { potentials, sampled, log_weights })
    }
}
