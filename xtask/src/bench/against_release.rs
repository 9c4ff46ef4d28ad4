//! This program against the release's, each on the widest instructions of the processor.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::release;

/// One case of `imgs` on 32 rungs.
struct Kernel {
    name: &'static str,
    /// The keys of its `weights` stage, whose values do not affect the speed.
    weights: String,
    chains: u64,
    steps: u64,
    /// Ours and the release's, so that each runs for a second or more.
    iterations: [u64; 2],
    record_every: u64,
    updates_in_step: u64,
    target: Option<f64>,
}

impl Kernel {
    /// Nanoseconds an update, on one thread and with the samples written.
    fn time(&self, program: &Path, iterations: u64) -> f64 {
        let Self { weights, chains, steps, record_every, .. } = self;
        let folder = tempfile::tempdir().expect("a temporary folder can be made");
        let pipeline = format!(
            "version: 1\nstages:\n  weights: {{kind: weights, {weights}}}\n  chains: {{kind: sample, \
             weights: weights, kernel: imgs, chains: {chains}, steps: {steps}, \
             iterations: {iterations}, record_every: {record_every}, equilibration: 0, burn_in: 0}}"
        );
        std::fs::write(folder.path().join("bench.yaml"), pipeline).expect("there is room");
        let arguments = ["run", "bench.yaml", "--jobs", "1", "--json"];
        let ran = release::cost(Command::new(program).args(arguments).current_dir(&folder));
        let report: Value = serde_json::from_str(&ran.output).expect("it prints JSON");
        let seconds = report["stages"][1]["seconds"].as_f64().expect("the chains ran");
        1e9 * seconds / (chains * steps * iterations * self.updates_in_step) as f64
    }
}

pub(super) fn kernels() {
    let Some(programs) = release::both_programs() else { return };
    let brief =
        "method: park-pande, chains: 2, pilot_steps: 100, steps: 1, iterations: 10, rounds: 1";
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/ala5");
    let [system, positions] = ["xml.gz", "pdb"].map(|end| data.join(format!("implicit.{end}")));
    let lattice = Kernel {
        name: "spin update, 25×25, 256 chains",
        weights:
            "model: {kind: ising, side: 25}, ladder: {beta: [0.2, 0.5], rungs: 32}, method: exact"
                .into(),
        chains: 256,
        steps: 1000,
        iterations: [200; 2],
        record_every: 1,
        updates_in_step: 625,
        target: Some(1.7),
    };
    let field = Kernel {
        name: "spin update in a field, 25×25, 256 chains",
        weights: format!(
            "model: {{kind: ising-field, side: 25, beta: 0.3}}, ladder: {{field: [-0.01, 0.01], rungs: 32}}, {brief}"
        ),
        steps: 100,
        iterations: [1000, 30],
        target: Some(20.0),
        ..lattice
    };
    let well = Kernel {
        name: "double-well step, 16 chains",
        weights: "model: {kind: double-well}, ladder: {beta: [0.1, 1], rungs: 32}, method: exact"
            .into(),
        chains: 16,
        steps: 100,
        iterations: [300_000; 2],
        record_every: 100,
        updates_in_step: 1,
        target: Some(1.5),
    };
    let every_row = Kernel {
        name: "  with a row for each iteration",
        weights: well.weights.clone(),
        record_every: 1,
        target: None,
        ..well
    };
    let peptide = Kernel {
        name: "ALA5 replica-step, 16 chains",
        weights: format!(
            "model: {{kind: molecule, system: {system:?}, positions: {positions:?}}}, ladder: {{kelvin: [300, 500], rungs: 32}}, {brief}"
        ),
        steps: 300,
        iterations: [160; 2],
        record_every: 1,
        ..well
    };
    println!("against the release:");
    for kernel in [lattice, field, well, every_row, peptide] {
        let once = || [0, 1].map(|side| kernel.time(&programs[side], kernel.iterations[side]));
        let tries = [(); 3].map(|()| once());
        super::report(kernel.name, release::least(&tries, |&time| time), kernel.target);
    }
}

pub(super) fn default_scale() {
    whole_run("quick", &[], [Some(3.0), None]);
}

pub(super) fn paper_scale() {
    whole_run("paper", &["fig1", "fig2", "fig3", "fig4", "fig8"], [Some(1.7), Some(3.0)]);
}

/// `reproduce` from nothing, with the `targets` for its time and its disk. The results stay in `target/bench`.
fn whole_run(scale: &str, figures: &[&str], targets: [Option<f64>; 2]) {
    let Some(programs) = release::both_programs() else { return };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/bench").join(scale);
    let runs = [(0, "ours"), (1, "release")].map(|(side, name)| {
        let (out, mut command) = (folder.join(name), Command::new(&programs[side]));
        let _ = std::fs::remove_dir_all(&out);
        command
            .arg("reproduce")
            .args(figures)
            .args(["--json", "--scale", scale, "--out"])
            .arg(&out);
        let ran = release::cost(&mut command);
        let report: Value = serde_json::from_str(&ran.output).expect("it prints JSON");
        (ran.seconds, bytes_below(&out) as f64 / 1e6, decided(&report))
    });
    let [ours, theirs] = &runs;
    super::report(
        &format!("seconds of `reproduce` at {scale} scale"),
        (ours.0, theirs.0),
        targets[0],
    );
    super::report("  disk, in MB", (ours.1, theirs.1), targets[1]);
    let lost = Vec::from_iter(theirs.2.iter().filter(|claim| !ours.2.contains(claim)));
    println!(
        "  claims decided: {} against {}; by the release alone: {lost:?}",
        ours.2.len(),
        theirs.2.len()
    );
}

/// The claims in a `report` that agree or differ.
fn decided(report: &Value) -> Vec<String> {
    let claims = report["claims"].as_array().into_iter().flatten();
    let decided =
        claims.filter(|claim| claim["verdict"] == "agrees" || claim["verdict"] == "differs");
    decided.map(|claim| claim["id"].as_str().unwrap_or_default().into()).collect()
}

fn bytes_below(path: &Path) -> u64 {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flatten().map(|entry| bytes_below(&entry.path())).sum(),
        Err(_) => path.metadata().map_or(0, |facts| facts.len()),
    }
}
