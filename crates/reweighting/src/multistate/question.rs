//! What is to be estimated.

use std::sync::atomic::AtomicBool;

use crate::multistate::error::{Error, agree};
use crate::multistate::matrix::Matrix;
use crate::multistate::walk::{Stop, check};

/// The free energies of some states, and perhaps averages in them.
#[derive(Clone, Copy)]
#[must_use]
pub struct Question<'a> {
    pub(crate) states: &'a dyn Matrix,
    pub(crate) observables: &'a dyn Matrix,
    pub(crate) averages: &'a [(usize, usize)],
    pub(crate) errors: Errors<'a>,
    pub(crate) stop: Stop<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Errors<'a> {
    None,
    Independent,
    /// It has each sample's state, unless the samples come state by state.
    Correlated(Option<&'a [usize]>),
    /// `Correlated` if the samples show that they are, and else `Independent`.
    Tested(Option<&'a [usize]>),
}

impl<'a> Question<'a> {
    /// The free energies of the `states` that have these reduced potentials, sampled or not.
    ///
    /// The errors suppose that the samples are independent.
    pub fn about(states: &'a dyn Matrix) -> Self {
        Self { states, observables: states, averages: &[], errors: Errors::Independent, stop: None }
    }

    /// Also these `averages`. Each is a row of the states, with a row of the `observables`.
    pub fn averages(self, observables: &'a dyn Matrix, averages: &'a [(usize, usize)]) -> Self {
        Self { observables, averages, ..self }
    }

    /// Errors that allow for correlation. Each state's samples must be in order of time.
    ///
    /// `origins` has the state that gave each sample. Without it, the samples come state by state.
    pub fn correlated(self, origins: Option<&'a [usize]>) -> Self {
        Self { errors: Errors::Correlated(origins), ..self }
    }

    /// The errors of [`correlated`](Self::correlated) if the samples show correlation, and else those of
    /// independent samples. Samples whose order does not match the `origins` count as independent.
    pub fn tested_for_correlation(self, origins: Option<&'a [usize]>) -> Self {
        Self { errors: Errors::Tested(origins), ..self }
    }

    /// The values alone, which is quicker.
    pub fn without_errors(self) -> Self {
        Self { errors: Errors::None, ..self }
    }

    /// Ends with [`Error::Stopped`] soon after this `flag` is set.
    pub fn stop_on(self, flag: &'a AtomicBool) -> Self {
        Self { stop: Some(flag), ..self }
    }

    pub(crate) fn quantities(&self) -> usize {
        self.states.rows() + self.averages.len()
    }

    pub(crate) fn checked(&self, samples: usize) -> Result<&Self, Error> {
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
