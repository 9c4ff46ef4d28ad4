//! What is to be estimated.

use std::sync::atomic::AtomicBool;

use super::matrix::Matrix;
use super::walk::check;
use crate::error::{Error, agree};

/// The free energies of some states, and perhaps averages in them.
#[derive(Clone, Copy)]
pub struct Estimands<'a> {
    /// The reduced potentials of the states, which need not be sampled.
    pub states: &'a dyn Matrix,
    pub observables: &'a dyn Matrix,
    /// Each average is a row of the states, with a row of the observables.
    pub averages: &'a [(usize, usize)],
    pub uncertainty: Uncertainty<'a>,
    /// It ends with [`Error::Stopped`] soon after this flag is set.
    pub stop: Option<&'a AtomicBool>,
}

/// What the errors suppose of the samples.
#[derive(Clone, Copy)]
pub enum Uncertainty<'a> {
    /// There are no errors, which is quicker.
    None,
    Independent,
    /// Each state's samples are in order of time. They come state by state, unless each one's state is given.
    Correlated(Option<&'a [usize]>),
    /// They are `Correlated` if they show that and match their states, and else `Independent`.
    Tested(Option<&'a [usize]>),
}

impl<'a> Estimands<'a> {
    /// The free energies of these `states`, with the errors of independent samples.
    pub fn of(states: &'a dyn Matrix) -> Self {
        let uncertainty = Uncertainty::Independent;
        Self { states, observables: states, averages: &[], uncertainty, stop: None }
    }

    pub(super) fn quantities(&self) -> usize {
        self.states.rows() + self.averages.len()
    }

    pub(super) fn checked(&self, samples: usize) -> Result<&Self, Error> {
        agree("samples of the reduced potentials", self.states.samples(), samples)?;
        agree("samples of the observable", self.observables.samples(), samples)?;
        let is_missing = |&&(state, row): &&(usize, usize)| {
            state >= self.states.rows() || row >= self.observables.rows()
        };
        match self.averages.iter().find(is_missing) {
            Some(&(state, row)) => Err(Error::NoSuchAverage { state, row }),
            None => check(self.states, &[], self.stop).map(|()| self),
        }
    }
}
