//! Costs are known before they are paid, and large jobs stay manageable.

use std::fs;

use crate::support::{Sandbox, files_below};

const RUN: &[&str] = &["run", "small.yaml", "--out", "out"];
const WELL: &str = "model: {kind: double-well}, ladder: {beta: [0.1, 1], rungs: 4}, method: exact";
const LATTICE: &str = "model: {kind: ising, side: 1024}, ladder: {beta: [0.2, 0.21], rungs: 4}";

/// With the stages `w` and `s`, which have these keys, and any `further` ones.
fn study(weights: &str, sample: &str, further: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let stages =
        format!("w: {{kind: weights, {weights}}}\n  s: {{kind: sample, weights: w, {sample}}}");
    sandbox.write("small.yaml", format!("version: 1\nstages:\n  {stages}\n  {further}\n"));
    sandbox
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_that_cannot_fit_is_refused_before_any_work() {
    let exact = &format!("{LATTICE}, method: exact");
    let times = "t: {kind: autocorrelation, samples: s}";
    let means = "a: {kind: averages, samples: s, beta: {from: 0.1, to: 1, count: 100000}}";
    let many = format!("steps: {:?}, iterations: 1", Vec::from_iter(1..=500));
    for (sandbox, line, stage) in [
        (study(exact, "iterations: 1, chains: 8192", ""), 4, "s"),
        (study(&format!("{LATTICE}, chains: 8192"), "chains: 1", ""), 3, "w"),
        (study(WELL, "iterations: 1e8, chains: 8", times), 5, "t"),
        (study(WELL, &many, means), 5, "a"),
    ] {
        let mut command = std::process::Command::new("sh");
        let capped = "ulimit -v 2000000; exec \"$@\"";
        command.args(["-c", capped, "sh", env!("CARGO_BIN_EXE_ladderlift")]).args(RUN);
        let ran =
            crate::support::Ran::from(command.current_dir(sandbox.path("")).output().unwrap());
        assert_eq!(ran.code, Some(2), "{}", ran.err);
        for part in
            [format!("small.yaml:{line}"), format!("`{stage}` cannot fit"), "GB of memory".into()]
        {
            assert!(ran.err.contains(&part), "{part}: {}", ran.err);
        }
        assert!(!sandbox.path("out/small/w").exists());
        let stages = sandbox.stages(&["--dry-run"]);
        let own = stages.iter().find(|own| own["name"] == stage).unwrap();
        assert!(own["memory"].as_f64().unwrap() > 2e9, "{own}");
    }
}

#[test]
fn too_many_levels_to_tally_are_refused_before_any_work() {
    for (model, ladder, code) in [
        ("ising, side: 1024", "beta: [0.2, 0.5]", 2),
        ("ising, side: 1024", "beta: [0.2, 0.4]", 0),
        ("ising-field, side: 80, beta: 0.3", "field: [-1, 1]", 2),
        ("ising-field, side: 48, beta: 0.3", "field: [-1, 1]", 0),
    ] {
        let weights = format!("model: {{kind: {model}}}, ladder: {{{ladder}, rungs: 4}}");
        let ran = study(&weights, "measure_every: 1", "").run(&[RUN, &["--dry-run"]].concat());
        assert_eq!(ran.code, Some(code), "{weights}: {}", ran.err);
        assert_eq!(ran.err.contains("past the limit of 262144"), code == 2, "{}", ran.err);
    }
}

#[test]
fn many_chains_share_few_files_and_keep_their_numbers() {
    let ends = |chains: usize| {
        let sandbox = study(WELL, &format!("iterations: 3, burn_in: 5, chains: {chains}"), "");
        sandbox.succeed(RUN);
        sandbox.edit("small.yaml", "iterations: 3", "iterations: 4");
        sandbox.succeed(RUN);
        assert!(
            sandbox.succeed(&["verify", "out"]).out.contains("sampled again to the recorded hash")
        );
        let mut rows = Vec::new();
        for part in sandbox.parts("out/small/s/samples") {
            rows.extend(
                part.rows().map(|row| ["chain", "iteration", "x"].map(|name| row.number(name))),
            );
        }
        rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
        assert_eq!(rows.len(), 4 * chains);
        (rows, files_below(&sandbox.path("out/small/s")).len())
    };
    let ((few, _), (many, files)) = (ends(100), ends(4001));
    assert_eq!(few, many[..few.len()]);
    assert!(files < 270, "{files}");
}

#[cfg(unix)]
#[test]
fn sigterm_does_not_wait_for_an_iteration_of_days() {
    use std::io::{BufRead, BufReader};
    let sandbox = study(&format!("{LATTICE}, method: exact"), "steps: 1e9, chains: 1", "");
    let mut child = sandbox.command(RUN).stderr(std::process::Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.contains("s: running")));
    std::thread::sleep(std::time::Duration::from_millis(500));
    crate::support::signal(&child, "TERM");
    assert!(lines.any(|line| line.contains("Interrupted")));
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_legend_counts_the_curves_that_it_has_no_room_for() {
    let sweep =
        format!("steps: {:?}, iterations: 20, chains: 1, burn_in: 0", Vec::from_iter(1..=70));
    let figure = "f: {kind: figure, panels: {draw: {plot: visits, from: s}}}";
    let sandbox = study(WELL, &sweep, figure);
    sandbox.succeed(RUN);
    assert!(
        fs::read_to_string(sandbox.path("out/small/f/figure.svg")).unwrap().contains("and 10 more")
    );
}

#[test]
fn a_stage_may_have_the_name_of_the_report() {
    let sandbox = study(WELL, "iterations: 10", "index.html: {kind: occupancy, samples: s}");
    for stages in [&["--stage", "s"][..], &[]] {
        let page = sandbox.json(&[RUN, stages].concat())["page"].as_str().unwrap().to_owned();
        assert!(page.ends_with("index-2.html") && sandbox.path(&page).is_file());
    }
    sandbox.succeed(&["verify", "out"]);
}

#[cfg(unix)]
#[test]
fn the_command_that_init_prints_runs() {
    let sandbox = Sandbox::new();
    let said = sandbox.succeed(&["init", "--", "-it's $(touch x).yaml"]).out;
    let arguments = said.trim().split_once("with: ladderlift").unwrap().1;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("\"$0\"{arguments} --dry-run"), env!("CARGO_BIN_EXE_ladderlift")]);
    assert!(shell.current_dir(sandbox.path("")).output().unwrap().status.success());
    assert!(!sandbox.path("x").exists());
}
