//! `init`: a pipeline file to start from.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use ladderlift_report::page::shell_word;

use super::outcome::{Status, Stop};
use super::{paper, print, study};
use crate::pipeline::read_structure;

const STRUCTURES: [&str; 5] = ["pdb", "ent", "cif", "mmcif", "pdbx"];
const COMPRESSED: [&str; 4] = ["gz", "bz2", "xz", "zst"];

pub(super) fn init(given: &Path) -> Result<Status, Stop> {
    let (file, text) = match study_of(given) {
        Some(file) => {
            let name = given.file_name().unwrap_or_default().to_string_lossy();
            (file, study::of(&name, &read_structure(given)?).into_bytes())
        }
        None => {
            let file = if given.is_dir() { given.join("pipeline.yaml") } else { given.into() };
            (file, paper::file("pipelines/examples/starter.yaml").into())
        }
    };
    match std::fs::File::create_new(&file).and_then(|mut created| created.write_all(&text)) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Err(Stop::bad_input(format!("{} exists already, and is left as it is", file.display())))
        }
        written => {
            written.map_err(Stop::at(&file))?;
            let name = file.display().to_string();
            let word = shell_word(&name);
            print::out(&format!("Wrote {}. Run it with: ladderlift run {word}", file.display()));
            Ok(Status::Done)
        }
    }
}

/// `peptide.yaml`, if the `file` is a structure such as `peptide.pdb.gz`.
fn study_of(file: &Path) -> Option<PathBuf> {
    let ends_in = |file: &Path, endings: &[&str]| {
        file.extension()
            .is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
    };
    let plain = if ends_in(file, &COMPRESSED) { file.with_extension("") } else { file.into() };
    (ends_in(&plain, &STRUCTURES) && !file.is_dir()).then(|| plain.with_extension("yaml"))
}
