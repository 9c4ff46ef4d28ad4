//! Python's `sample`: its cost against dynesty's, and how often its errors cover the exact evidence.

fn run(benchmark: &str) {
    let status = super::process::peer("posterior.py").arg(benchmark).status();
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
