//! Users' files, from bytes to text to YAML nodes to typed settings, with the place of every error.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

mod de;
mod document;
mod error;
mod include;
pub mod limits;
mod node;
mod packing;
mod scale;
mod schema;
mod text;
mod values;
mod yaml;

pub use document::parse_yaml;
pub use error::{InputError, Problem, unknown};
pub use include::read_pipeline;
pub use node::Node;
pub use packing::{Unpacking, unpacked};
pub use scale::Scale;
pub use schema::{or_by_scale, tagged_union};
pub use text::{decode, open_file, read_file};
pub use values::{Count, List, Numbers, Span};
pub use yaml::Place;
