//! What the tests share.

use std::path::PathBuf;

use ladderlift_tables::store::Table;
use ladderlift_tempering::Generator;
use ladderlift_userdata::{Answer, DataFile, InputError, Layout};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

pub(crate) type Found = Answer<Table>;

/// A folder that goes away with this value. An absolute name leads out of it.
pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn file(&self, name: &str, layout: Layout) -> DataFile {
        DataFile { layout, ..DataFile::new(self.path(name)) }
    }

    pub(crate) fn try_tau<'a>(
        &self,
        name: &str,
        column: impl Into<Option<&'a str>>,
    ) -> Result<Found, InputError> {
        DataFile::new(self.path(name)).tau(column.into(), false)
    }

    #[track_caller]
    pub(crate) fn tau<'a>(&self, name: &str, column: impl Into<Option<&'a str>>) -> Found {
        self.try_tau(name, column).unwrap()
    }

    /// τ of the chains that the column `chain` tells apart.
    pub(crate) fn tau_of_chains(&self, name: &str, column: &str, chain: &str) -> Found {
        let layout = Layout { chain: Some(chain.into()), ..Layout::default() };
        self.file(name, layout).tau(Some(column), false).unwrap()
    }
}

pub(crate) fn number(found: &Found, key: &str) -> f64 {
    found.tables[0].1.rows().next().unwrap().number(key)
}

pub(crate) fn word(found: &Found, key: &str) -> String {
    found.tables[0].1.rows().next().unwrap().text(key).into()
}

pub(crate) fn is_reliable(found: &Found) -> bool {
    found.tables[0].1.rows().all(|row| row.flag("reliable"))
}

/// The figures of `tau` that depend on the series alone.
pub(crate) fn figures(found: &Found) -> ([f64; 4], bool) {
    (["tau", "tau_error", "mean", "samples"].map(|key| number(found, key)), is_reliable(found))
}

#[track_caller]
pub(crate) fn assert_near(found: &Found, [value, error]: [&str; 2], exact: f64) {
    let near = (number(found, value) - exact).abs() <= 4.0 * number(found, error);
    assert!(near && is_reliable(found), "{value} is not {exact}: {found:?}");
}

/// With no `words`, there must be no warning.
#[track_caller]
pub(crate) fn assert_warned(found: &Found, words: &str) {
    let said = found.warnings.join("\n");
    assert!(said.contains(words) && said.is_empty() == words.is_empty(), "{words}: {said}");
}

#[track_caller]
pub(crate) fn assert_refused(result: Result<Found, InputError>, words: &str) {
    let error = result.expect_err(words).to_string();
    assert!(error.contains(words), "{words}: {error}");
}

/// A series of unit variance, with τ = (1 + φ)/(1 − φ).
pub(crate) fn ar1(phi: f64, length: usize) -> Vec<f64> {
    let mut rng = Generator::seed_from_u64(1);
    let step = |x: &mut f64, _| {
        *x = phi * *x + (1.0 - phi * phi).sqrt() * rng.sample::<f64, _>(StandardNormal);
        Some(*x)
    };
    (0..length).scan(0.0, step).collect()
}

pub(crate) fn data(name: &str) -> String {
    format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// One of the small files that were once misread. Most hold the series of `clean.csv`.
pub(crate) fn input(name: &str) -> String {
    data(&format!("inputs/{name}"))
}

/// One of the files that LAMMPS, NumPy or pyarrow wrote.
pub(crate) fn written(name: &str) -> String {
    data(&format!("written/{name}"))
}
