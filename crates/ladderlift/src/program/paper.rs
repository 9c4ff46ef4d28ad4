//! The paper's pipelines and data, which are built into the program.

use std::path::Path;

use super::outcome::Stop;
use crate::pipeline::{Pipeline, Scale};

const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// Each experiment's pipeline, and its targets. A target stands for the stages with it as a word of their name.
pub(super) const EXPERIMENTS: &[(&str, &[&str])] = &[
    ("double-well", &["fig1", "fig2"]),
    ("ising-25", &["fig3"]),
    ("ising-12", &["fig4", "fig8"]),
    ("ala5", &["fig5", "fig6", "fig7", "table1", "model"]),
    // Too costly to be a target, but its results are gathered once `run` has made them.
    ("ala5-explicit", &[]),
];

pub(super) fn target_names() -> Vec<&'static str> {
    let mut names: Vec<_> =
        EXPERIMENTS.iter().flat_map(|(_, targets)| targets.iter().copied()).collect();
    names.sort_unstable();
    names
}

pub(super) fn file(name: &str) -> &'static [u8] {
    FILES.iter().find(|file| file.0 == name).expect("the file is embedded").1
}

/// Writes the files into `folder`, and loads each experiment from there, with the results of the
/// file that has its place in `home`.
pub(super) fn unpack(folder: &Path, home: &Path, scale: Scale) -> Result<Vec<Pipeline>, Stop> {
    for (name, bytes) in FILES {
        let path = folder.join(name);
        if std::fs::read(&path).is_ok_and(|old| old == *bytes) {
            continue;
        }
        // Written aside, so that another runner never reads half a file.
        let aside = path.with_extension(std::process::id().to_string());
        std::fs::create_dir_all(path.with_file_name(""))
            .and_then(|()| std::fs::write(&aside, bytes))
            .and_then(|()| std::fs::rename(&aside, &path))
            .map_err(Stop::at(&path))?;
    }
    let load = |(name, _): &(&str, _)| {
        let file = format!("pipelines/{name}.yaml");
        Ok(Pipeline { owner: home.join(&file), ..Pipeline::load(&folder.join(&file), scale)? })
    };
    EXPERIMENTS.iter().map(load).collect()
}
