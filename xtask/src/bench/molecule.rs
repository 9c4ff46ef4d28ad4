//! The native engine against OpenMM, on ALA5 in implicit water.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use ladderlift::molecules::{BOLTZMANN, Dynamics, Native};
use ladderlift::pipeline::read_molecule;
use ladderlift::tempering::Engine;

use super::process;
use super::tempering::Workload;

pub(super) fn run() {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files =
        ["xml.gz", "pdb"].map(|extension| xtask.join(format!("../data/ala5/implicit.{extension}")));
    let mut command = process::peer("molecule.py");
    command.args(&files).env("PYTHONPATH", xtask.join("../crates/molecules/tests/data"));
    let platforms: Option<BTreeMap<String, f64>> =
        process::answer(&mut command, "OpenMM", "openmm");
    for (set_up, nanoseconds) in platforms.iter().flatten() {
        println!("OpenMM with built-in forces, {set_up}: {nanoseconds} ns a step");
    }
    let fastest = platforms.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1));
    let (platform, baseline) = fastest.unwrap_or(("none: it is not installed".into(), f64::NAN));

    let (system, structure) =
        read_molecule(&files[0], &files[1]).expect("the paper's molecule is valid");
    let system = Arc::new(system);
    let sets = super::instruction_sets().into_iter().map(|instructions| (instructions, None));
    for (instructions, chains) in sets.chain([(super::usual(), Some(1))]) {
        let engine = Native::new(system.clone(), &structure, Dynamics::default())
            .expect("the files match")
            .instructions(instructions);
        let workload = Workload {
            chains: chains.unwrap_or(engine.packing().chains_per_batch),
            engine: Arc::new(engine),
            // The weights do not affect the speed.
            ln_z: Arc::new(|_| 0.0),
            betas: (1.0 / (BOLTZMANN * 500.0), 1.0 / (BOLTZMANN * 300.0)),
            steps: 300,
            iterations: 20,
            ..Workload::well(instructions)
        };
        let ours =
            (0..3).map(|_| super::time(&mut || workload.run(1))).fold(f64::INFINITY, f64::min);
        let name = format!(
            "ALA5 replica-step, {} × {}, OpenMM {platform}",
            workload.chains,
            instructions.name()
        );
        super::report(&name, (ours, baseline), None);
    }
}
