//! MBAR for any states, from Python: our package against pymbar and FastMBAR, on all cores.

use std::process::Stdio;

use serde::Deserialize;

#[derive(Deserialize)]
struct Solve {
    seconds: f64,
    /// The memory that it took beyond the matrix, as a share of the matrix.
    memory: f64,
    /// The free energies, and then their errors.
    results: Vec<f64>,
}

fn solve(package: &str) -> Option<Solve> {
    let mut command = super::process::peer("multistate.py");
    command.arg(package).stderr(Stdio::inherit());
    super::process::answer(&mut command, package, ". pymbar jax FastMBAR")
}

pub(super) fn run() {
    let Some(ours) = solve("ladderlift") else { return };
    for (package, target) in [("FastMBAR", 1.0), ("pymbar", 10.0)] {
        let Some(theirs) = solve(package) else { continue };
        let name = format!("MBAR with errors, 100 states, 10⁶ samples, {package}");
        super::report(&name, (1e3 * ours.seconds, 1e3 * theirs.seconds), Some(target));
        let gaps =
            ours.results.iter().zip(&theirs.results).map(|(ours, theirs)| (ours - theirs).abs());
        println!(
            "  results agree within {:.1e}; we add {:.3} of the matrix to the memory, and they {:.1}",
            gaps.fold(0.0, f64::max),
            ours.memory,
            theirs.memory
        );
    }
}
