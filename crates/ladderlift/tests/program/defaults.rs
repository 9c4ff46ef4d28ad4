//! What a stage does where its file is silent: no key changes another's default.

use std::collections::BTreeMap;

use crate::data_support::assert_refused;
use crate::molecules::{peptide, python_with_openmm};
use crate::pressure::gas;
use crate::support::{Ran, Sandbox};

const RUN: &[&str] = &["run", "small.yaml", "--out", "out"];

fn with_stages(weights: &str, sample: &str, more: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let stages =
        format!("  w: {{kind: weights, {weights}}}\n  s: {{kind: sample, weights: w, {sample}}}");
    sandbox.write("small.yaml", format!("version: 1\nstages:\n{stages}\n  {more}"));
    sandbox
}

fn settings(sandbox: &Sandbox, stage: &str) -> serde_json::Value {
    let bytes = std::fs::read(sandbox.path(&format!("out/small/{stage}/manifest.json"))).unwrap();
    serde_json::from_slice::<serde_json::Value>(&bytes).unwrap()["settings"].clone()
}

/// For each chain, the share of its rows in which a `column` is positive.
fn positive_shares(sandbox: &Sandbox, stage: &str, column: &str) -> Vec<f64> {
    let mut counts = BTreeMap::<u64, [f64; 2]>::new();
    for part in sandbox.parts(&format!("out/small/{stage}/samples")) {
        for row in part.rows() {
            let [positive, all] = counts.entry(row.number("chain") as u64).or_default();
            (*positive, *all) = (*positive + f64::from(row.number(column) > 0.0), *all + 1.0);
        }
    }
    counts.into_values().map(|[positive, all]| positive / all).collect()
}

fn are_apart(shares: &[f64]) -> bool {
    shares.contains(&0.0) && shares.contains(&1.0)
}

const WELL: &str =
    "model: {kind: double-well, barrier: 20}, ladder: {beta: [0.1, 1], rungs: 32}, method: exact";

#[test]
fn no_key_changes_the_chains_the_equilibration_or_the_burn_in() {
    for keys in ["iterations: 5", "iterations: 5, start: coldest", "iterations: 5, start: hottest"]
    {
        let sandbox = with_stages(WELL, keys, "");
        sandbox.succeed(RUN);
        let found = settings(&sandbox, "s");
        let found = ["chains", "equilibration", "burn_in"].map(|key| found[key].clone());
        assert_eq!(found, [32, 100, 1000], "{keys}");
    }
}

#[test]
fn a_start_on_the_coldest_rung_is_forgotten() {
    let deviation = |keys: &str| {
        let keys = format!("start: coldest, steps: 100, iterations: 500, chains: 512, {keys}");
        let sandbox = with_stages(WELL, &keys, "a: {kind: averages, samples: s, beta: [1]}");
        sandbox.succeed(RUN);
        let shares = positive_shares(&sandbox, "s", "x");
        let count = shares.len() as f64;
        let mean = shares.iter().sum::<f64>() / count;
        let variance = shares.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / (count - 1.0);
        (mean - 0.5).abs() / (variance / count).sqrt()
    };
    assert!(deviation("") < 3.5);
    assert!(deviation("origin: reference, equilibration: 0, burn_in: 0") > 3.5);
}

#[test]
fn trapped_chains_lie_in_both_basins_however_few_they_are() {
    let cold =
        |model| format!("model: {{kind: {model}}}, ladder: {{values: [0.9, 1]}}, method: exact");
    for (model, column) in [
        ("double-well, barrier: 200", "x"),
        ("ising, side: 12", "magnetisation"),
        ("gaussian-mixture, distance: 100", "narrow"),
    ] {
        for keys in ["", "chains: 2", "chains: 2, start: coldest", "chains: 2, kernel: deo"] {
            let sandbox = with_stages(&cold(model), &format!("iterations: 10, {keys}"), "");
            sandbox.succeed(RUN);
            assert!(are_apart(&positive_shares(&sandbox, "s", column)), "{model}: {keys}");
        }
    }
}

#[test]
fn a_peptides_chains_start_with_either_hand_on_both_engines() {
    let openmm =
        python_with_openmm("starts apart").map(|python| ("openmm, platform: Reference", python));
    for (engine, python) in [("native", Default::default())].into_iter().chain(openmm) {
        let sandbox = peptide();
        let file = |origin: &str| {
            format!(
                "version: 1
stages:
  w:
    kind: weights
    model: {{kind: molecule, system: ala5.xml.gz, positions: ala5.pdb, engine: {engine}}}
    ladder: {{kelvin: [300, 310], rungs: 2}}
    method: none
  s: {{kind: sample, weights: w, kernel: fixed, chains: 2, equilibration: 5, burn_in: 0, iterations: 5, {origin}}}"
            )
        };
        for (origin, expected) in [("", true), ("origin: reference", false)] {
            sandbox.write("small.yaml", file(origin));
            let ran =
                Ran::from(sandbox.command(RUN).env("LADDERLIFT_PYTHON", &python).output().unwrap());
            assert_eq!(ran.code, Some(0), "{}", ran.err);
            assert_eq!(are_apart(&positive_shares(&sandbox, "s", "phi1")), expected, "{engine}");
        }
    }
}

#[test]
fn a_range_is_never_taken_for_two_rungs_unless_it_has_two_weights() {
    let range = |ladder: &str, keys: &str| {
        let weights = format!(
            "model: {{kind: ising, side: 8}}, ladder: {{beta: [0.1, 0.6], {ladder}}}, {keys}"
        );
        with_stages(&weights, "iterations: 1", "")
    };
    let rungs = |keys: &str| {
        let sandbox = range("", keys);
        sandbox.succeed(RUN);
        sandbox.table("out/small/w/weights").rows().len()
    };
    for keys in ["", "method: exact", "method: park-pande", "method: sams", "method: none"] {
        assert!(rungs(keys) > 4, "{keys}");
    }
    assert_eq!(rungs("method: given, values: [0, 1]"), 2);
    assert_refused(&range("spacing: linear", ""), RUN, "a count of `rungs`");
}

#[test]
fn results_made_under_the_earlier_defaults_are_still_sampled_again() {
    let weights = "model: {kind: double-well}, ladder: {beta: [0.1, 1], rungs: 2}, method: exact";
    let earlier = "chains: 1, burn_in: 0, equilibration: 0, origin: reference, ";
    let sample = format!("{earlier}start: coldest, iterations: 50");
    let sandbox = with_stages(weights, &sample, "t: {kind: autocorrelation, samples: s}");
    sandbox.succeed(RUN);
    sandbox.edit("small.yaml", earlier, "");
    sandbox.edit("small.yaml", ", rungs: 2", "");
    let said = sandbox.succeed(&["verify", "out"]).out;
    assert!(said.contains("sampled again") && !said.contains("not checked"), "{said}");
    assert_eq!(sandbox.rerun(&["--dry-run"]), ["w", "s", "t"]);
}

#[test]
fn a_force_with_its_own_temperature_is_refused_until_it_is_called_constant() {
    let sandbox = gas();
    let force = r#"<Force type="CustomExternalForce" energy="kT*x^2; kT = 2.49"/></Forces>"#;
    sandbox.edit("gas.xml", "</Forces>", force);
    let plan = ["run", "small.yaml", "--dry-run"];
    assert_refused(&sandbox, &plan, "add `constants: [kT]` to the model");
    sandbox.edit("small.yaml", "{kind: molecule,", "{kind: molecule, constants: [kT],");
    assert_eq!(sandbox.succeed(&plan).err, "");
}
