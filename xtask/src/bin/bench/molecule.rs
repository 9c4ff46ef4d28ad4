//! The native engine against OpenMM, in implicit water.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ladderlift::molecules::{BOLTZMANN, Dynamics, Native};
use ladderlift::pipeline::read_molecule;
use ladderlift::tempering::Engine;

use super::process;
use super::tempering::Workload;

const XTASK: &str = env!("CARGO_MANIFEST_DIR");

pub(super) fn run() {
    let files =
        ["xml.gz", "pdb"].map(|own| Path::new(XTASK).join(format!("../data/ala5/implicit.{own}")));
    compare("ALA5", &files, 300, [None; 2]);
}

pub(super) fn mini_protein() {
    let folder = tempfile::tempdir().expect("there is room for two files");
    let files = ["system.xml", "positions.pdb"].map(|name| folder.path().join(name));
    for (water, targets) in [("obc2", [None; 2]), ("gbn2", [Some(40.0), Some(10.0)])] {
        let mut command = process::peer("mini_protein.py");
        let Some(atoms) =
            process::answer::<usize>(command.arg(water).args(&files), "mini-protein", "openmm")
        else {
            return;
        };
        compare(&format!("{atoms} atoms, {water},"), &files, 30, targets);
    }
}

/// The `targets` are for many chains, and for one.
fn compare(name: &str, files: &[PathBuf; 2], steps: u64, targets: [Option<f64>; 2]) {
    let mut command = process::peer("molecule.py");
    command.args(files).env("PYTHONPATH", Path::new(XTASK).join("../crates/molecules/tests/data"));
    let platforms: Option<BTreeMap<String, f64>> =
        process::answer(&mut command, "OpenMM", "openmm");
    for (set_up, nanoseconds) in platforms.iter().flatten() {
        println!("OpenMM, {set_up}: {nanoseconds} ns a step");
    }
    let baseline = platforms.into_iter().flatten().map(|own| own.1).fold(f64::NAN, f64::min);

    let (system, structure) = read_molecule(&files[0], &files[1]).expect("the molecule is valid");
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
            steps,
            iterations: 40,
            ..Workload::well(instructions)
        };
        let ours =
            (0..3).map(|_| super::time(&mut || workload.run(1))).fold(f64::INFINITY, f64::min);
        let name = format!("{name} replica-step, {} × {}", workload.chains, instructions.name());
        let target = targets[usize::from(chains.is_some())]
            .filter(|_| instructions.name() == super::usual().name());
        super::report(&name, (ours, baseline), target);
    }
}
