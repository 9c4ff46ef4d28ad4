//! A scratch folder in which to run the program.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use ladderlift::pipeline::Table;

pub(crate) struct Sandbox(tempfile::TempDir);

pub(crate) struct Ran {
    pub(crate) code: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "{err}");
        Self { code: output.status.code(), out, err }
    }
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::Builder::new().prefix("ladder lift ").tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ladderlift"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Ran {
        self.command(arguments).output().unwrap().into()
    }

    pub(crate) fn succeed(&self, arguments: &[&str]) -> Ran {
        let ran = self.run(arguments);
        assert_eq!(ran.code, Some(0), "{arguments:?}\n{}", ran.err);
        ran
    }

    pub(crate) fn json(&self, arguments: &[&str]) -> serde_json::Value {
        serde_json::from_str(&self.succeed(&[arguments, &["--json"]].concat()).out).unwrap()
    }

    pub(crate) fn table(&self, name: &str) -> Table {
        Table::read(&self.path(&format!("{name}.parquet"))).unwrap()
    }

    /// A table that is one file, or a folder of parts.
    pub(crate) fn parts(&self, name: &str) -> Vec<Table> {
        let files = files_below(&self.path(&format!("{name}.parquet")));
        files.iter().map(|path| Table::read(path).unwrap()).collect()
    }

    /// The bytes of every table and figure in a folder, by path.
    pub(crate) fn results(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let root = self.path(folder);
        let is_result = |path: &PathBuf| {
            path.extension().is_some_and(|end| {
                ["parquet", "svg", "png", "pdf", "dcd", "md", "tex"]
                    .iter()
                    .any(|known| end == *known)
            })
        };
        let results = files_below(&root).into_iter().filter(is_result);
        let results: BTreeMap<_, _> = results
            .map(|path| (path.strip_prefix(&root).unwrap().into(), fs::read(path).unwrap()))
            .collect();
        assert!(!results.is_empty(), "{folder} holds no results");
        results
    }
}

/// Leaves out hidden files and folders.
pub(crate) fn files_below(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else { return vec![path.into()] };
    let mut shown: Vec<_> = entries
        .flatten()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
        .map(|entry| entry.path())
        .collect();
    shown.sort();
    shown.iter().flat_map(|path| files_below(path)).collect()
}

/// A path in this package, which links to the repository's `pipelines` and `data`.
pub(crate) fn packaged(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Independent rows of β and energy, on random rungs, from a model with Z = β^−shape.
pub(crate) fn gamma_rows(shape: f64, betas: &[f64], count: usize) -> Vec<(f64, f64)> {
    use rand::{RngExt, SeedableRng};
    let mut rng = ladderlift::tempering::Generator::seed_from_u64(1);
    let row = |_| {
        let beta = betas[rng.random_range(0..betas.len())];
        (beta, rng.sample(rand_distr::Gamma::new(shape, 1.0 / beta).unwrap()))
    };
    (0..count).map(row).collect()
}

/// A pipeline with every kind of stage, which runs in a fraction of a second.
pub(crate) const SMALL: &str = include_str!("../stored/format-1/small.yaml");

impl Sandbox {
    /// With [`SMALL`] as `small.yaml`.
    pub(crate) fn small() -> Self {
        let sandbox = Self::new();
        sandbox.write("small.yaml", SMALL);
        sandbox.write("claims.yaml", include_str!("../stored/format-1/claims.yaml"));
        sandbox
    }

    pub(crate) fn edit(&self, name: &str, from: &str, to: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(from), "{from}");
        self.write(name, text.replacen(from, to, 1));
    }

    /// What `run small.yaml --out out --json` with these further `arguments` says of each stage.
    pub(crate) fn stages(&self, arguments: &[&str]) -> Vec<serde_json::Value> {
        let ran =
            self.succeed(&[&["run", "small.yaml", "--out", "out", "--json"], arguments].concat());
        serde_json::from_str::<serde_json::Value>(&ran.out).unwrap()["stages"]
            .as_array()
            .unwrap()
            .clone()
    }

    /// The stages that such a run has to run.
    pub(crate) fn rerun(&self, arguments: &[&str]) -> Vec<String> {
        let stages = self.stages(arguments);
        stages
            .iter()
            .filter(|stage| stage["state"] != "done")
            .map(|stage| stage["name"].as_str().unwrap().into())
            .collect()
    }

    /// Fails unless `out` holds what a first run of `small.yaml` gives.
    pub(crate) fn assert_as_if_fresh(&self) {
        let _ = fs::remove_dir_all(self.path("fresh"));
        self.succeed(&["run", "small.yaml", "--out", "fresh"]);
        let [out, fresh] = ["out", "fresh"].map(|folder| self.results(folder));
        assert_eq!(out.keys().collect::<Vec<_>>(), fresh.keys().collect::<Vec<_>>());
        for (name, bytes) in out.iter().filter(|(name, bytes)| **bytes != fresh[*name]) {
            // A table that an earlier release wrote has the same values in other bytes.
            let is_ours = bytes.windows(6).any(|word| word == b"Polars");
            let read = |folder: &str| Table::read(&self.path(folder).join(name)).ok();
            let same = !is_ours && read("out").is_some() && read("out") == read("fresh");
            assert!(same, "{} differs", name.display());
        }
    }
}

#[cfg(unix)]
pub(crate) fn signal(child: &std::process::Child, name: &str) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
}
