//! Which file a folder of results belongs to, and at which scale it was last run.

use std::path::{Component, Path, PathBuf};

use ladderlift_stages::simulation::with_earlier_defaults;
use ladderlift_stages::stage::Planned;
use ladderlift_stages::yaml::{Node, Scale};
use ladderlift_tables::store::{At, Failure, Store, files};
use serde::{Deserialize, Serialize};

use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;

const NAME: &str = ".origin.json";
const FORMAT: u32 = 1;

#[derive(Deserialize, Serialize)]
struct Origin {
    format: u32,
    /// Relative to the folder of results, so that both can move together.
    file: PathBuf,
    scale: Scale,
}

/// What a folder of results is to a pipeline. The best for it comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Own,
    /// Of another file that asks for just the same.
    Twin,
    /// Of a file that has moved. The number is less for a path that ends more like the pipeline's.
    Moved(isize),
    Free,
    Taken(PathBuf),
}

impl Claim {
    fn on(folder: &Path, pipeline: &Pipeline) -> Self {
        let read = files::read_versioned::<Origin>(&folder.join(NAME), FORMAT);
        let Ok(Some(origin)) = read else { return Self::Free };
        let own = pipeline.owner.canonicalize().unwrap_or_default();
        match folder.join(&origin.file).canonicalize() {
            Ok(file) if file == own => Self::Own,
            Ok(file) if is_twin(pipeline, &file, origin.scale) => Self::Twin,
            Ok(file) => Self::Taken(file),
            Err(_)
                if origin.file.file_stem() != pipeline.plan.file.file_stem()
                    && !folder.ends_with(pipeline.name()) =>
            {
                Self::Taken(origin.file)
            }
            Err(_) => {
                let pairs = origin.file.iter().rev().zip(own.iter().rev());
                Self::Moved(-(pairs.take_while(|(a, b)| a == b).count() as isize))
            }
        }
    }
}

/// Whether `file`, which was last run at this `scale`, has the seed and the stages of the `pipeline`.
fn is_twin(pipeline: &Pipeline, file: &Path, scale: Scale) -> bool {
    let gist = |of: &Pipeline| {
        let stage = |own: &Planned| {
            (own.name.clone(), own.kind.name, own.settings(), own.input_files.clone())
        };
        (of.plan.seed, Vec::from_iter(of.plan.stages.iter().map(stage)))
    };
    file.file_stem() == pipeline.plan.file.file_stem()
        && scale == pipeline.plan.scale
        && Pipeline::load(file, scale).is_ok_and(|other| gist(&other) == gist(pipeline))
}

/// The pipeline's folder in `out`: its stem, or `<stem>-2` and so on if another file has that.
pub(crate) fn folder_for(pipeline: &Pipeline, out: &Path) -> PathBuf {
    let name = pipeline.name();
    let is_numbered = |folder: &PathBuf| {
        let number =
            folder.file_name().and_then(|own| own.to_str()?.strip_prefix(name)?.strip_prefix('-'));
        number.is_some_and(|number| number.parse::<u32>().is_ok()) && folder.join(NAME).exists()
    };
    let numbered = files::list(out).unwrap_or_default().into_iter().filter(is_numbered);
    let new =
        (2..).map(|number: u32| out.join(format!("{name}-{number}"))).find(|own| !own.exists());
    let all = [out.join(name)].into_iter().chain(numbered).chain(new);
    all.min_by_key(|folder| Claim::on(folder, pipeline)).expect("a new folder is free")
}

/// Marks the folder as the pipeline's. Returns what the user should know of a new one.
pub(crate) fn record(pipeline: &Pipeline, store: &Store) -> Result<Option<String>, Failure> {
    let (claim, usual) =
        (Claim::on(store.folder(), pipeline), store.folder().with_file_name(pipeline.name()));
    if claim == Claim::Twin {
        return Ok(None);
    }
    let folder = store.folder().canonicalize().at(store.folder())?;
    let parent = Path::new(".").join(&pipeline.plan.file).with_file_name("");
    let file =
        parent.canonicalize().at(&parent)?.join(pipeline.plan.file.file_name().unwrap_or_default());
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let relative: PathBuf = up.chain(file.components().skip(shared)).collect();
    let origin = Origin {
        format: FORMAT,
        file: relative.to_string_lossy().into_owned().into(),
        scale: pipeline.plan.scale,
    };
    files::write_json(&store.folder().join(NAME), &origin)?;
    Ok(match (claim, Claim::on(&usual, pipeline)) {
        (Claim::Free, Claim::Taken(other)) => {
            let [usual, other, own] = [&usual, &other, store.folder()].map(Path::display);
            Some(format!("{usual} holds the results of {other}, so these go to {own}"))
        }
        _ => None,
    })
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
        let (file, store) = (results.join(origin.file), Store::without_stamps(results.into()));
        let as_it_ran = |stages: &Node| {
            let ran = stages
                .entries()
                .into_iter()
                .flatten()
                .filter_map(|entry| Some((entry, store.result(&entry.key).ok()??)));
            ran.fold(stages.clone(), |all, (entry, stored)| {
                all.with(&entry.key, &with_earlier_defaults(&entry.value, &stored.manifest.recipe))
            })
        };
        // Results stay open though today's defaults refuse their file.
        let mut pipeline = Self::load(&file, origin.scale).or_else(|refusal| {
            Self::load_edited(&file, origin.scale, as_it_ran).or(Err(refusal))
        })?;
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
