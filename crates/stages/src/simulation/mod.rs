//! The stages that sample, `weights` and `sample`, and the models that they know.

mod effort;
mod models;
mod molecule_files;
mod sample;
mod timing;
mod weights;

use ladderlift_tempering::Engine;
pub use models::registered::register_model;
pub use molecule_files::{read_molecule, read_structure, read_text};
pub use sample::KIND as SAMPLE;
pub use timing::{Timed, seconds_an_iteration};
pub use weights::KIND as WEIGHTS;

use crate::stage::Work;

/// Says what an `engine` is about to run on, and gives its advice. Returns its platform, if it has one.
fn announce(engine: &dyn Engine, work: &Work<'_>) -> Option<String> {
    engine.advice().inspect(|advice| work.monitor.warn(advice));
    engine
        .platform()
        .inspect(|platform| work.monitor.remark(&format!("{}: runs in {platform}", work.name)))
}
