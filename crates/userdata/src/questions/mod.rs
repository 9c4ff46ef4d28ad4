//! The three questions that a user can put to a run.

pub(crate) mod found;
pub(crate) mod predict;
pub(crate) mod reweight;
pub(crate) mod tau;
