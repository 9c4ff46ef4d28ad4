//! Which file, at which scale, a folder of results was last run from.

use std::path::{Path, PathBuf};

use ladderlift_input::Scale;
use ladderlift_store::{At, Failure, Store, files};
use serde::{Deserialize, Serialize};

use crate::pipeline::Pipeline;
use crate::run_error::RunError;

const NAME: &str = ".origin.json";
const FORMAT: u32 = 1;

#[derive(Deserialize, Serialize)]
struct Origin {
    format: u32,
    /// Relative to the folder of results, so that both can move together.
    file: PathBuf,
    scale: Scale,
}

/// Returns the file that was last run here, if that is another one which still exists.
pub(crate) fn record(pipeline: &Pipeline, store: &Store) -> Result<Option<PathBuf>, Failure> {
    let folder = store.folder().canonicalize().at(store.folder())?;
    let parent = Path::new(".").join(&pipeline.plan.file).with_file_name("");
    let file =
        parent.canonicalize().at(&parent)?.join(pipeline.plan.file.file_name().unwrap_or_default());
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| std::path::Component::ParentDir);
    let relative: PathBuf = up.chain(file.components().skip(shared)).collect();
    let origin = Origin {
        format: FORMAT,
        file: relative.to_string_lossy().into_owned().into(),
        scale: pipeline.plan.scale,
    };
    let path = store.folder().join(NAME);
    let earlier =
        std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice::<Origin>(&bytes).ok());
    files::write_json(&path, &origin)?;
    Ok(earlier
        .filter(|earlier| earlier.file != origin.file)
        .and_then(|earlier| folder.join(earlier.file).canonicalize().ok()))
}

impl Pipeline {
    /// The folders of results at or below `folder`, down to `<folder>/<scale>/<pipeline>`.
    pub fn find_results(folder: &Path) -> Vec<PathBuf> {
        fn search(folder: &Path, depth: usize) -> Vec<PathBuf> {
            if folder.join(NAME).exists() {
                return vec![folder.into()];
            }
            let children =
                files::list(folder).unwrap_or_default().into_iter().filter(|_| depth > 0);
            children.flat_map(|child| search(&child, depth - 1)).collect()
        }
        search(folder, 2)
    }

    /// The pipeline, as its file now stands, that was last run into the folder of `results`.
    pub fn of_results(results: &Path) -> Result<Self, RunError> {
        let path = results.join(NAME);
        let origin: Origin = serde_json::from_slice(&std::fs::read(&path).at(&path)?)
            .map_err(|error| Failure::damaged(&path, error))?;
        if origin.format > FORMAT {
            return Err(Failure::TooNew { path, format: origin.format }.into());
        }
        let mut pipeline = Self::load(&results.join(origin.file), origin.scale)?;
        pipeline.plan.name = results
            .canonicalize()
            .at(results)?
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Ok(pipeline)
    }
}
