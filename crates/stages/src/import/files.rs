//! The files that an `import` stage names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ladderlift_userdata::{DataFile, Files, Needs, Problem, by_numbers, limits};

use crate::stage::Reader;
use crate::yaml::Node;

/// The tables of each file. The `reader` notes every file's content, so that a change shows.
pub(super) fn read(
    node: &Node,
    reader: &mut Reader<'_>,
    file: &DataFile,
    needs: &Needs<'_>,
) -> Result<Files, Problem> {
    let (mut paths, mut items) = (Vec::new(), HashMap::new());
    for item in node.at("file").items() {
        for path in matching(item)? {
            items.insert(path.clone(), item);
            paths.push(path);
        }
    }
    if paths.is_empty() {
        return Err(node.fault("file", "name at least one file"));
    }
    let path_of =
        |key, named: &Option<PathBuf>| named.as_ref().map(|_| node.at(key).path()).transpose();
    let file = DataFile {
        paths,
        energies: path_of("energies", &file.energies)?,
        states: path_of("states", &file.states)?,
        ..file.clone()
    };
    file.gather(needs, &mut |key: &str, path: &Path| {
        let item =
            items.get(path).copied().filter(|_| key == "file").unwrap_or_else(|| node.at(key));
        let parts = if path.is_dir() {
            ladderlift_userdata::parquet_parts(path)?
        } else {
            vec![path.into()]
        };
        parts.iter().try_for_each(|part| reader.depend_on_file(item, key, part, limits::DATA_BYTES))
    })
}

/// The file that an `item` names; or all that its pattern matches, in the order of their numbers.
fn matching(item: &Node) -> Result<Vec<PathBuf>, Problem> {
    let (path, name) = (item.path()?, item.text()?);
    if path.exists() || !name.contains(['*', '?', '[']) {
        return Ok(vec![path]);
    }
    // Only the user's own text is a pattern, and not the folder that the pipeline lies in.
    let whole = path.to_string_lossy();
    let pattern = glob::Pattern::escape(whole.strip_suffix(name).unwrap_or_default()) + name;
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let fault = |cause: String| item.problem(cause).under("file");
    let found = glob::glob_with(&pattern, options).map_err(|error| fault(error.to_string()))?;
    let mut paths =
        found.collect::<Result<Vec<_>, _>>().map_err(|error| fault(error.to_string()))?;
    paths.sort_by(|a, b| by_numbers(a, b));
    if paths.is_empty() { Err(fault(format!("no file matches {whole}"))) } else { Ok(paths) }
}
