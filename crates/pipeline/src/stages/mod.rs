//! The kinds of stage. A new one is one file, and one entry in [`KINDS`].

mod analysis;
mod autocorrelation;
mod averages;
mod claims;
mod comparison;
mod figure;
mod history;
pub(crate) mod import;
mod ladder;
mod occupancy;
pub(crate) mod predict;
pub(crate) mod profile;
pub(crate) mod ranking;
mod relaxation;
mod sample;
mod samples;
mod scaling;
mod selection;
mod tabulate;
mod temperature;
mod weights;

pub(crate) use claims::merged as merged_claims;
pub(crate) use figure::defaults as default_figures;

use crate::stage::Kind;

pub(crate) const KINDS: &[Kind] = &[
    weights::KIND,
    sample::KIND,
    import::KIND,
    autocorrelation::KIND,
    scaling::KIND,
    averages::KIND,
    profile::KIND,
    occupancy::KIND,
    history::KIND,
    relaxation::KIND,
    predict::KIND,
    comparison::KIND,
    ranking::KIND,
    figure::KIND,
    tabulate::KIND,
    claims::KIND,
];
