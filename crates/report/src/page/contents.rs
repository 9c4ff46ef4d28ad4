//! The record of a report: the files that were written with it, and the results that it shows.

use std::collections::BTreeMap;
use std::path::Path;

use ladderlift_tables::store::{Failure, files};
use serde::{Deserialize, Serialize};

const FORMAT: u32 = 1;

#[derive(Deserialize, Serialize)]
pub struct Contents {
    format: u32,
    /// The hash of each file, by its path from the report's folder.
    pub files: BTreeMap<String, String>,
    /// The digest of each result, by the path of its folder.
    pub sources: BTreeMap<String, String>,
}

impl Contents {
    pub const NAME: &'static str = ".contents.json";

    pub(crate) fn new(files: BTreeMap<String, String>, sources: BTreeMap<String, String>) -> Self {
        Self { format: FORMAT, files, sources }
    }

    pub fn read(folder: &Path) -> Result<Option<Self>, Failure> {
        files::read_versioned(&folder.join(Self::NAME), FORMAT)
    }
}
