//! Which file a folder of results belongs to, and at which scale it was last run.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use ladderlift_stages::stage::Planned;
use ladderlift_stages::yaml::Scale;
use ladderlift_tables::store::{At, Failure, Store, files};
use serde::{Deserialize, Serialize};

use crate::pipeline::earlier_defaults::as_recorded;
use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;

const NAME: &str = ".origin.json";
const FORMAT: u32 = 1;

#[derive(Deserialize, Serialize)]
struct OriginFile {
    format: u32,
    /// It is relative to the folder of results, so that both can move together.
    file: PathBuf,
    scale: Scale,
}

/// What a folder of results is to a pipeline. The best for it comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Ownership {
    Own,
    /// It belongs to another file that asks for just the same.
    Twin,
    /// Its file has moved. The number is less for a path that ends more like the pipeline's.
    Moved(isize),
    Free,
    Taken(PathBuf),
}

impl Ownership {
    fn on(folder: &Path, pipeline: &Pipeline) -> Self {
        let read = files::read_versioned::<OriginFile>(&folder.join(NAME), FORMAT);
        let Ok(Some(origin)) = read else { return Self::Free };
        let own = pipeline.owner.canonicalize().unwrap_or_default();
        match folder.join(&origin.file).canonicalize() {
            Ok(file) if file == own => Self::Own,
            Ok(file) if is_twin(pipeline, &file, origin.scale) => Self::Twin,
            Ok(file) => Self::Taken(file),
            Err(_)
                if origin.file.file_stem() != pipeline.plan.file.file_stem()
                    && !folder.ends_with(&*pipeline.plan.name) =>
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
    let name = &*pipeline.plan.name;
    let is_numbered = |folder: &PathBuf| {
        let number =
            folder.file_name().and_then(|own| own.to_str()?.strip_prefix(name)?.strip_prefix('-'));
        number.is_some_and(|number| number.parse::<u32>().is_ok()) && folder.join(NAME).exists()
    };
    let numbered = files::list(out).unwrap_or_default().into_iter().filter(is_numbered);
    let new =
        (2..).map(|number: u32| out.join(format!("{name}-{number}"))).find(|own| !own.exists());
    let all = [out.join(name)].into_iter().chain(numbered).chain(new);
    all.min_by_key(|folder| Ownership::on(folder, pipeline)).expect("a new folder is free")
}

/// Marks the folder as the pipeline's. Returns what the user should know of a new one.
pub(crate) fn record(pipeline: &Pipeline, store: &Store) -> Result<Option<String>, Failure> {
    let ownership = Ownership::on(store.folder(), pipeline);
    let usual = store.folder().with_file_name(&*pipeline.plan.name);
    if ownership == Ownership::Twin {
        return Ok(None);
    }
    let folder = store.folder().canonicalize().at(store.folder())?;
    let parent = Path::new(".").join(&pipeline.plan.file).with_file_name("");
    let file =
        parent.canonicalize().at(&parent)?.join(pipeline.plan.file.file_name().unwrap_or_default());
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let relative: PathBuf = up.chain(file.components().skip(shared)).collect();
    let origin = OriginFile {
        format: FORMAT,
        file: relative.to_string_lossy().into_owned().into(),
        scale: pipeline.plan.scale,
    };
    files::write_json(&store.folder().join(NAME), &origin)?;
    Ok(match (ownership, Ownership::on(&usual, pipeline)) {
        (Ownership::Free, Ownership::Taken(other)) => {
            let [usual, other, own] = [&usual, &other, store.folder()].map(Path::display);
            Some(format!("{usual} holds the results of {other}, so these go to {own}"))
        }
        _ => None,
    })
}

impl Pipeline {
    /// The folders of results at or below `folder`, down to `<folder>/<scale>/<pipeline>`.
    pub(crate) fn find_results(folder: &Path) -> Vec<PathBuf> {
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
    pub(crate) fn of_results(results: &Path) -> Result<Self, RunError> {
        let origin: OriginFile = files::read_versioned(&results.join(NAME), FORMAT)?
            .ok_or_else(|| Failure::damaged(&results.join(NAME), "it is missing"))?;
        let (file, store) = (results.join(origin.file), Store::without_stamps(results.into()));
        // Results stay open though today's defaults refuse their file.
        let mut pipeline = Self::load(&file, origin.scale).or_else(|refusal| {
            Self::read(&file, origin.scale, |stages| as_recorded(stages, |name| store.recipe(name)))
                .or(Err(refusal))
        })?;
        let folder = results.canonicalize().at(results)?;
        let name = folder.file_name().unwrap_or_default().display().to_string();
        Arc::get_mut(&mut pipeline.plan).expect("it has just been loaded").name = name;
        Ok(pipeline)
    }
}
