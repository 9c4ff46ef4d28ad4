//! The `record!` declarations in the source, with their doc comments.
//!
//! They are read as text, so the program carries no descriptions and its records can stay private.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;

/// Records by the names of their structs.
pub(super) type Records = BTreeMap<String, Record>;

#[derive(Default)]
pub(super) struct Record {
    pub(super) about: String,
    pub(super) columns: Vec<Column>,
}

pub(super) struct Column {
    pub(super) name: String,
    pub(super) rust_type: String,
    pub(super) meaning: String,
}

pub(super) fn below(path: &Path) -> Result<Records, Box<dyn Error>> {
    let mut records = Records::new();
    if path.extension().is_some_and(|ending| ending == "rs") {
        return declared_in(&fs::read_to_string(path)?)
            .map_err(|line| format!("{}: cannot read `{line}`", path.display()).into());
    }
    for entry in fs::read_dir(path).into_iter().flatten() {
        for (name, record) in below(&entry?.path())? {
            if records.insert(name.clone(), record).is_some() {
                return Err(format!("two records are called {name}").into());
            }
        }
    }
    Ok(records)
}

/// The error is a line that is no part of a declaration.
fn declared_in(source: &str) -> Result<Records, String> {
    let (mut records, mut lines) = (Records::new(), source.lines());
    while lines.any(|line| line.ends_with("::record! {") && !line.starts_with(['/', ' '])) {
        let (mut comment, mut name, mut record) = (Vec::new(), "", Record::default());
        for line in lines.by_ref().take_while(|line| *line != "}").map(str::trim) {
            if let Some(text) = line.strip_prefix("///") {
                comment.push(text.trim());
                continue;
            }
            let comment = std::mem::take(&mut comment).join(" ");
            if let Some((start, _)) = line.split_once(" in \"") {
                (name, record.about) = (start.rsplit(' ').next().unwrap_or(start), comment);
            } else if let Some((name, rust_type)) = line.trim_end_matches(',').split_once(": ") {
                let (name, rust_type) = (name.into(), rust_type.into());
                record.columns.push(Column { name, rust_type, meaning: comment });
            } else if line == "}" {
                records.insert(name.into(), std::mem::take(&mut record));
            } else if !line.is_empty() {
                return Err(line.into());
            }
        }
    }
    Ok(records)
}
