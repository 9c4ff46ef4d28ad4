//! All the files of one run, for the commands and the stage `import` alike.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::file::data_file::DataFile;
use crate::file::needs::Needs;
use crate::formats::read::shown;
use crate::formats::request::Request;
use crate::formats::{read, room};
use crate::{Files, Heading, Problem, SourceFile, is_exchange_log};

impl DataFile {
    /// Reads the files. Each is first given to `announce`, with the key that names it.
    pub fn gather(
        &self,
        needs: &Needs<'_>,
        announce: &mut dyn FnMut(&str, &Path) -> Result<(), Problem>,
    ) -> Result<Files, Problem> {
        let paths = Vec::from_iter([&self.path].into_iter().chain(&self.further_paths));
        check_several(&paths, self.energies.is_some())?;
        let (mut rows, mut widest) = (0, 0);
        let mut read = |key: &str, path: &Path| {
            announce(key, path)?;
            let progress = &|done: u64, all: u64| {
                self.listener.0.iter().for_each(|hear| hear(shown(path), done as f64 / all as f64));
            };
            let wanted = &|headings: &[Heading]| needs.among(self, headings);
            let tables = match key {
                "states" => read::path(path, &Request::WHOLE)?,
                _ => read::path(path, &Request { wanted, runs: self.runs.clone(), progress })?,
            };
            let width =
                |table: &SourceFile| table.columns.iter().filter(|own| own.is_read()).count();
            (rows, widest) = (rows + tables[0].rows(), widest.max(width(&tables[0])));
            room::for_rows(rows, widest).map_err(|problem| problem.in_file(shown(path)))?;
            Ok(tables)
        };
        let mut tables =
            paths.iter().map(|path| read("file", path)).collect::<Result<Vec<_>, Problem>>()?;
        if let Some(energies) = &self.energies {
            tables[0].extend(read("energies", energies)?);
            // OpenMM's reporter gives its files fixed names, in a folder of their own.
            let name = energies.file_name().unwrap_or_default().to_string_lossy();
            let beside = [name.replace("energy.csv", "volume.csv"), "volume.csv".into()];
            let mut beside = beside.into_iter().map(|name| energies.with_file_name(name));
            let volumes = beside.find(|path| path != energies && path.exists());
            if let Some(volumes) = volumes.filter(|_| is_exchange_log(&tables[0][0])) {
                tables[0].extend(read("energies", &volumes)?);
            }
        }
        let states = self.states.as_ref().map(|path| read("states", path)).transpose()?;
        Ok(Files { tables, states: states.map(|mut tables| tables.remove(0)) })
    }
}

/// Fails unless these `paths` can be the files of one run.
fn check_several(paths: &[&PathBuf], has_energies: bool) -> Result<(), Problem> {
    if has_energies && paths.len() > 1 {
        return Err(Problem::new(
            "`--energies` goes with one file; let both reporters of each run write to one file",
        ));
    }
    let mut seen = HashSet::new();
    match paths
        .iter()
        .find(|path| !seen.insert(path.canonicalize().unwrap_or_else(|_| path.into())))
    {
        Some(path) => Err(Problem::new("this file is given twice, so its rows would count twice")
            .in_file(shown(path))),
        None => Ok(()),
    }
}
