//! Pipeline files, from YAML text to typed settings, with the place of every error.

mod de;
mod document;
mod include;
mod node;
mod parser;
mod scale;
mod schema;
mod values;

pub use document::parse_yaml;
pub use include::read_pipeline;
pub use node::Node;
pub use parser::Place;
pub use scale::Scale;
pub use schema::{or_by_scale, tagged_union};
pub use values::{Count, List, Numbers, Span};
