//! The only module that knows `serde_yaml`, which is no longer maintained and may have to go.

mod anchors;
mod walk;

pub use walk::Place;
pub(crate) use walk::{Raw, read};
