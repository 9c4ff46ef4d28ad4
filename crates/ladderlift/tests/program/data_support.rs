//! What the tests of users' data share.

use ladderlift::tempering::Generator;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use serde_json::Value;

use crate::support::{Sandbox, packaged};

pub(crate) fn number(object: &Value, key: &str) -> f64 {
    object[key].as_f64().unwrap_or(f64::NAN)
}

pub(crate) fn assert_near(object: &Value, [value, error]: [&str; 2], exact: f64) {
    let near = (number(object, value) - exact).abs() <= 4.0 * number(object, error) + 1e-9;
    assert!(near && object["reliable"] == true, "{value} is not {exact}: {object}");
}

/// Of unit variance, with τ = (1 + φ)/(1 − φ).
pub(crate) fn ar1(phi: f64, length: usize) -> Vec<f64> {
    let mut rng = Generator::seed_from_u64(1);
    let step = |x: &mut f64, _| {
        *x = phi * *x + (1.0 - phi * phi).sqrt() * rng.sample::<f64, _>(StandardNormal);
        Some(*x)
    };
    (0..length).scan(0.0, step).collect()
}

/// Imports the `file` for one `analysis`, named `it`, and gives the warnings.
pub(crate) fn import(sandbox: &Sandbox, file: &str, analysis: &str) -> String {
    let stages =
        format!("run: {{kind: import, file: {file}}}, it: {{samples: run, kind: {analysis}}}");
    sandbox.write("own.yaml", format!("version: 1\nstages: {{{stages}}}"));
    sandbox.succeed(&["run", "own.yaml", "--out", ".", "--force"]).err
}

pub(crate) fn assert_none_reliable(sandbox: &Sandbox, table: &str) {
    let table = sandbox.table(&format!("own/it/{table}"));
    assert!(table.rows().len() > 0 && table.rows().all(|row| !row.flag("reliable")));
}

/// One of the small files that were once misread. Most hold the series of `clean.csv`.
pub(crate) fn input(name: &str) -> String {
    packaged(&format!("../userdata/tests/data/inputs/{name}"))
}

/// One of the files that LAMMPS, NumPy or pyarrow wrote.
pub(crate) fn written(name: &str) -> String {
    packaged(&format!("../userdata/tests/data/written/{name}"))
}

/// The figures of `tau` that depend on the series alone.
pub(crate) fn figures(found: &Value) -> [Value; 5] {
    ["tau", "tau_error", "mean", "samples", "reliable"].map(|key| found[key].clone())
}

#[track_caller]
pub(crate) fn assert_warned(found: &Value, words: &str) {
    assert!(found["warnings"].to_string().contains(words), "{words}: {found}");
}

#[track_caller]
pub(crate) fn assert_refused(sandbox: &Sandbox, arguments: &[&str], words: &str) {
    let ran = sandbox.run(arguments);
    assert!(ran.code == Some(2) && ran.err.contains(words), "{words}: {}{}", ran.out, ran.err);
}
