//! Our sampling loop against the `mcising` package and against loops compiled by numba.

use super::process;
use super::tempering::Workload;

pub(super) fn run() {
    let usual = super::usual();
    let (lattice, well) = (Workload::ising(25, 1000, usual), Workload::well(usual));
    for (name, peer, workload, updates) in [
        ("spin update, 25×25, against mcising", "mcising", &lattice, 625.0),
        ("spin update, 25×25, against numba", "numba-ising", &lattice, 625.0),
        ("double-well step, against numba", "numba-well", &well, 1.0),
    ] {
        let mut command = process::peer("models.py");
        let Some(theirs) = process::answer(command.arg(peer), name, "mcising numba") else {
            continue;
        };
        let ours = (0..5).map(|_| super::time(&mut || workload.run(1) * updates));
        super::report(name, (ours.fold(f64::INFINITY, f64::min), theirs), None);
    }
}
