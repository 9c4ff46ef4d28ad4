//! What every value of `model: {kind: …}` provides.

use std::sync::Arc;

use ladderlift_input::{Node, Problem};
use ladderlift_stage::{Reader, System};
use schemars::{Schema, SchemaGenerator};

pub(crate) struct ModelKind {
    pub(crate) name: &'static str,
    pub(crate) build: BuildSystem,
    pub(crate) schema: fn(&mut SchemaGenerator) -> Schema,
}

type BuildSystem = fn(&Node, &mut Reader<'_>) -> Result<Arc<dyn System>, Problem>;
