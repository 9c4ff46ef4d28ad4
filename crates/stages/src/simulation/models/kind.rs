//! What every value of `model: {kind: …}` provides.

use std::sync::Arc;

use ladderlift_userdata::Problem;
use schemars::{Schema, SchemaGenerator};

use crate::stage::{Reader, System};
use crate::yaml::Node;

#[derive(Clone, Copy)]
pub(crate) struct ModelKind {
    pub(crate) name: &'static str,
    pub(crate) build: &'static BuildSystem,
    pub(crate) schema: fn(&mut SchemaGenerator) -> Schema,
}

type BuildSystem = dyn Fn(&Node, &mut Reader<'_>) -> Result<Arc<dyn System>, Problem> + Sync;
