//! A stage's published result, and reading its files.

use std::path::PathBuf;

use crate::records::Record;
use crate::store::failure::Failure;
use crate::store::files;
use crate::store::manifest::Manifest;
use crate::store::table::Table;

/// A stage's published result.
#[derive(Clone, Debug)]
pub struct Stored {
    pub folder: PathBuf,
    pub manifest: Manifest,
    pub(crate) summaries_only: bool,
}

impl Stored {
    /// Whether the file `name` is absent, and may be. Only samples and checkpoints lie in folders.
    pub fn leaves_out(&self, name: &str) -> bool {
        self.summaries_only && name.contains('/') && !self.folder.join(name).exists()
    }

    /// The key of its case `label`.
    pub fn key_of(&self, label: &str) -> Option<&String> {
        self.manifest.cases.get(label).map(|case| &case.key)
    }

    /// The bytes of one of the result's files, checked against the manifest.
    pub fn bytes(&self, name: &str) -> Result<Vec<u8>, Failure> {
        if self.leaves_out(name) {
            return Err(Failure::NotKept(self.folder.clone()));
        }
        let path = self.folder.join(name);
        let hash = self
            .manifest
            .files
            .get(name)
            .ok_or_else(|| Failure::damaged(&path, "it is not in the manifest"))?;
        files::read_checked(&path, hash)
    }

    /// The `wanted` columns, or all, of one Parquet file.
    pub fn columns(&self, name: &str, wanted: Option<&[&str]>) -> Result<Table, Failure> {
        Table::decode(self.bytes(name)?, wanted)
            .map_err(|error| Failure::damaged(&self.folder.join(name), error))
    }

    pub fn has_table(&self, table: &str) -> bool {
        self.manifest.files.contains_key(&format!("{table}.parquet"))
    }

    pub fn table(&self, table: &str) -> Result<Table, Failure> {
        self.columns(&format!("{table}.parquet"), None)
    }

    /// The rows of a table that has no cases; none if the result lacks the table.
    pub fn rows<R: Record>(&self) -> Result<Vec<R>, Failure> {
        if self.has_table(R::TABLE) { self.table(R::TABLE)?.records() } else { Ok(Vec::new()) }
    }
}
