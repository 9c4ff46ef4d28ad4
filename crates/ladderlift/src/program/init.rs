//! `init`: a pipeline file to start from.

use std::io::{ErrorKind, Write};
use std::path::Path;

use ladderlift_report::page::shell_word;

use super::outcome::{Status, Stop};
use super::{paper, print};

pub(super) fn init(file: &Path) -> Result<Status, Stop> {
    let file = &if file.is_dir() { file.join("pipeline.yaml") } else { file.into() };
    let starter = paper::file("pipelines/examples/starter.yaml");
    match std::fs::File::create_new(file).and_then(|mut created| created.write_all(starter)) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Err(Stop::bad_input(format!("{} exists already, and is left as it is", file.display())))
        }
        written => {
            written.map_err(Stop::at(file))?;
            let name = file.display().to_string();
            let word = shell_word(&name);
            print::out(&format!("Wrote {}. Run it with: ladderlift run {word}", file.display()));
            Ok(Status::Done)
        }
    }
}
