//! The stages that sample, `weights` and `sample`, and the models that they know.

mod effort;
mod models;
mod molecule_files;
mod sample;
mod timing;
mod weights;

pub use models::registered::register_model;
pub use molecule_files::read_molecule;
pub use sample::KIND as SAMPLE;
pub use timing::{Timed, seconds_an_iteration};
pub use weights::KIND as WEIGHTS;
