//! The stages that sample, `weights` and `sample`, and the models that they know.

mod earlier_defaults;
mod effort;
mod models;
mod molecule_files;
mod sample;
mod weights;

pub use earlier_defaults::with_earlier_defaults;
pub use models::registered::register_model;
pub use molecule_files::read_molecule;
pub use sample::KIND as SAMPLE;
pub use weights::KIND as WEIGHTS;
