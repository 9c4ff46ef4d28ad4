//! `include`, and the corners of YAML.

use crate::support::Sandbox;

const BASE: &str = "version: 1
seed: 7
stages:
  weights: {kind: weights, model: {kind: double-well, barrier: 4}, ladder: {beta: [0.1, 1], rungs: 4}, method: exact}
  run: {kind: sample, weights: weights, kernel: imh, steps: 3, iterations: {smoke: 10, quick: 50, paper: 90}, burn_in: 4}
  start: {kind: history, samples: run}
  share: {kind: occupancy, samples: run}
  own: {kind: import, file: own.csv}
";

fn with_base(top: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("base/base.yaml", BASE);
    sandbox.write("base/own.csv", "x\n1\n3\n2\n");
    sandbox.write("small.yaml", format!("version: 1\ninclude: base/base.yaml\n{top}"));
    sandbox
}

#[test]
fn an_including_file_is_the_other_with_its_changes() {
    let sandbox = with_base(
        "rename: {start: opening}
stages:
  weights: {model: {step: 0.3}}
  run: {iterations: {quick: 60}, steps: {paper: 9}, burn_in: null}
  share: null
  times: {kind: autocorrelation, samples: run}
",
    );
    assert_eq!(sandbox.rerun(&[]), ["weights", "run", "opening", "own", "times"]);
    let whole = BASE
        .replace("barrier: 4", "barrier: 4, step: 0.3")
        .replace("quick: 50, paper: 90}, burn_in: 4", "quick: 60, paper: 90}")
        .replace("start:", "opening:")
        .replace("share: {kind: occupancy", "times: {kind: autocorrelation");
    sandbox.write("small.yaml", whole);
    sandbox.write("own.csv", "x\n1\n3\n2\n");
    assert_eq!(sandbox.rerun(&[]), [""; 0]);
}

#[test]
fn an_error_names_the_file_in_which_the_fault_is_written() {
    let refused = |sandbox: &Sandbox, message: &str| {
        let ran = sandbox.run(&["run", "small.yaml"]);
        assert!(ran.code == Some(2) && ran.err.contains(message), "{message}: {}", ran.err);
    };
    refused(&with_base("stages:\n  run: {steps: 0}"), "small.yaml:4: steps: 0 is too few");
    refused(&with_base("rename: {strat: a}"), "small.yaml:3: rename: unknown stage `strat`");
    refused(&with_base("stages: {weights: null}"), "base.yaml:5: unknown stage `weights`");
    refused(&with_base("stages: {rnu: {steps: 2}}"), "small.yaml:3: unknown included stage `rnu`");
    let sandbox = with_base("");
    sandbox.edit("base/base.yaml", "seed: 7", "include: ../small.yaml");
    refused(&sandbox, "small.yaml:2: include: the files include each other in a circle");
    sandbox.edit("small.yaml", "base/base", "absent");
    refused(&sandbox, "small.yaml:2: cannot read absent.yaml");
}

#[test]
fn what_only_yaml_1_2_allows_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    let stages = "stages:\n  w: {kind: weights, model: {kind: double-well}, ladder: {values: [0.1, 1]}, method: exact}";
    for (refused, line, mended) in [
        ("slurm: {partition:, account:}", 2, "slurm: {partition: , account: }"),
        ("anchors:\n  -\t&all [0.1, 1]", 3, "anchors:\n  - &all [0.1, 1]"),
        ("anchors:\n  - &β.all [0.1, 1]", 3, "anchors:\n  - &beta_all [0.1, 1]"),
    ] {
        sandbox.write("small.yaml", format!("version: 1 # β and Γ\n{refused}\n{stages}"));
        let ran = sandbox.run(&["run", "small.yaml", "--dry-run"]);
        let place = format!("small.yaml:{line}: not valid YAML");
        assert!(ran.code == Some(2) && ran.err.contains(&place), "{}", ran.err);
        sandbox.edit("small.yaml", refused, mended);
        sandbox.succeed(&["run", "small.yaml", "--dry-run"]);
    }
}

#[test]
fn each_spelling_of_null_removes_a_key_unless_it_is_quoted() {
    let with = |value| {
        with_base(&format!(
            "stages:\n  run:\n    burn_in: {value}\n    equilibration: {value}\n  share: {value}"
        ))
    };
    for null in ["null", "Null", "NULL", "~", ""] {
        let stages = with(null).stages(&["--dry-run"]);
        assert!(stages.iter().map(|stage| &stage["name"]).eq(["weights", "run", "start", "own"]));
    }
    assert_eq!(with("'Null'").run(&["run", "small.yaml", "--dry-run"]).code, Some(2));
}
