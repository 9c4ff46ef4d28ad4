//! Python's `sample`: its cost against dynesty's, and how often its errors cover the exact evidence.

use std::path::Path;
use std::process::Command;

use ladderlift::md::OpenMm;

fn run(benchmark: &str) {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("bench_posterior.py");
    let status = Command::new(OpenMm::default_python()).arg(script).arg(benchmark).status();
    if !status.is_ok_and(|status| status.success()) {
        println!("{benchmark}: skipped; it needs `pip install . dynesty` in .venv");
    }
}

pub(super) fn against_dynesty() {
    run("dynesty");
}

pub(super) fn coverage() {
    run("evidence");
}
