//! The files of a result in the making.
//!
//! Tables are compared by value. One that has the values of the earlier result's keeps that file,
//! whichever program wrote it. So its hash stays, and with it the key of every stage that reads it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::store::failure::{At, Failure};
use crate::store::files;
use crate::store::stored::Stored;
use crate::store::table::Table;

pub struct Draft {
    /// There is none if only the hashes are wanted.
    folder: Option<PathBuf>,
    earlier: Option<Stored>,
    pub files: BTreeMap<String, String>,
}

impl Draft {
    pub(crate) fn new(folder: Option<PathBuf>, earlier: Option<Stored>) -> Self {
        Self { folder, earlier, files: BTreeMap::new() }
    }

    /// A draft that writes nothing, to be compared with a `stored` result.
    pub fn to_compare_with(stored: &Stored) -> Self {
        Self::new(None, Some(stored.clone()))
    }

    /// Whether its files are written, and not only compared.
    pub fn is_kept(&self) -> bool {
        self.folder.is_some()
    }

    pub fn write(&mut self, name: &str, bytes: &[u8]) -> Result<(), Failure> {
        if let Some(folder) = &self.folder {
            files::write(&folder.join(name), bytes)?;
        }
        self.files.insert(name.into(), files::hash(bytes));
        Ok(())
    }

    pub fn write_table(&mut self, name: &str, table: &Table) -> Result<(), Failure> {
        let same = self.earlier_file(name, table);
        self.write(name, &same.map_or_else(|| table.encode(), Ok)?)
    }

    /// Takes in the file at `source`, which has this `hash` and stays where it is.
    ///
    /// Returns the hash that the file has in the draft.
    pub fn adopt(&mut self, name: &str, source: &Path, hash: &str) -> Result<String, Failure> {
        let listed = self.earlier.as_ref().and_then(|earlier| earlier.manifest.files.get(name));
        let rewritten = name.ends_with(".parquet") && listed.is_some_and(|own| own != hash);
        if let Some(bytes) =
            rewritten.then(|| self.earlier_file(name, &Table::read(source).ok()?)).flatten()
        {
            return self.write(name, &bytes).map(|()| self.files[name].clone());
        }
        if let Some(path) = self.folder.as_ref().map(|folder| folder.join(name)) {
            files::create_parent(&path)?;
            fs::hard_link(source, &path)
                .or_else(|_| fs::copy(source, &path).map(drop))
                .at(source)?;
        }
        self.files.insert(name.into(), hash.into());
        Ok(hash.into())
    }

    /// The bytes of the earlier file `name`, if it is intact and holds this `table`.
    fn earlier_file(&self, name: &str, table: &Table) -> Option<Vec<u8>> {
        let bytes = self.earlier.as_ref()?.bytes(name).ok()?;
        let same = Table::decode(bytes.clone(), None).ok()? == *table;
        same.then_some(bytes)
    }
}
