//! The stages that compute from samples, or from each other's tables.

mod autocorrelation;
mod averages;
mod case_samples;
mod comparison;
mod cost;
mod crossings;
mod efficiency;
mod exact;
mod history;
mod occupancy;
mod per_case;
mod predict;
mod profile;
mod relaxation;
mod reweighting;
mod scaling;
mod tallies;
mod times;
mod windows;

pub use autocorrelation::KIND as AUTOCORRELATION;
pub use averages::KIND as AVERAGES;
pub use comparison::KIND as COMPARISON;
pub use efficiency::{PlainRuns, cost_on_coldest_rung};
pub use history::KIND as HISTORY;
pub use occupancy::KIND as OCCUPANCY;
pub use predict::KIND as PREDICT;
pub use profile::KIND as PROFILE;
pub use relaxation::KIND as RELAXATION;
pub use scaling::KIND as SCALING;
