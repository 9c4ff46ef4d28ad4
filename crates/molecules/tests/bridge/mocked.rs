//! Shell scripts stand in for Python.

use std::process::Command;
use std::time::Duration;

use ladderlift_molecules::{Dynamics, OpenMm};
use ladderlift_tempering::Engine;

use crate::{beta, energies, failure_to_load, new_chain, row_of_atoms, start};

const INSTALL: &str = "python3 -m venv .venv && .venv/bin/pip install openmm";

fn mock(name: &str) -> OpenMm {
    let larger_than_a_pipe = " ".repeat(200_000);
    OpenMm::new(larger_than_a_pipe, &row_of_atoms(1), Dynamics::default())
        .python(format!("{}/tests/bridge/mocks/{name}.sh", env!("CARGO_MANIFEST_DIR")))
}

fn exists(process: &str) -> bool {
    Command::new("sh").args(["-c", "kill -0 $0", process]).output().unwrap().status.success()
}

#[test]
fn a_missing_python_is_named_with_the_command_that_installs_openmm() {
    let cause = failure_to_load(&mock("absent"));
    assert!(cause.contains("absent.sh") && cause.contains(INSTALL), "{cause}");
}

#[test]
fn a_missing_openmm_gives_the_command_that_installs_it() {
    let cause = failure_to_load(&mock("without-openmm"));
    assert!(cause.contains("No module named 'openmm'") && cause.contains(INSTALL), "{cause}");
}

#[test]
fn another_protocol_is_refused() {
    let cause = failure_to_load(&mock("other-protocol"));
    assert!(cause.contains("speaks protocol 999"), "{cause}");
}

#[test]
fn a_line_outside_the_protocol_is_quoted() {
    let cause = failure_to_load(&mock("babbles"));
    assert!(cause.contains("`Welcome to the cluster`"), "{cause}");
}

#[test]
fn a_death_is_reported_with_the_status_and_the_end_of_stderr() {
    let cause = failure_to_load(&mock("dies"));
    assert!(cause.contains("died: exit status: 3") && cause.ends_with("out of memory"), "{cause}");
    assert!(!cause.contains("first words"), "{cause}");
}

#[test]
fn a_silent_worker_is_killed() {
    let cause = failure_to_load(&mock("hangs").patience(Duration::from_secs(2)));
    assert!(cause.contains("silent for 2s"), "{cause}");
    assert!(!exists(cause.split_once("process ").unwrap().1));
}

#[test]
fn chains_spread_over_as_many_workers_as_there_are_threads() {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let mut workers = threads.install(|| {
        let engine = mock("obeys");
        let mut chains = Vec::from_iter((0..6).map(|seed| new_chain(&engine, seed)));
        Vec::from_iter(chains.iter_mut().map(|chain| energies(&mut **chain).0))
    });
    workers.sort_by(f64::total_cmp);
    assert!(workers.chunk_by(|a, b| a == b).map(<[_]>::len).eq([2, 2, 2]), "{workers:?}");
}

#[test]
fn a_worker_serves_chain_after_chain_and_is_replaced_if_it_dies() {
    let engine = mock("obeys");
    let (worker, _) = energies(&mut *new_chain(&engine, 1));
    let mut second = new_chain(&engine, 2);
    assert_eq!(energies(&mut *second).0, worker);
    assert!(second.advance(&beta(300.0), 14).unwrap_err().cause.contains("died"));
    drop(second);
    assert_ne!(energies(&mut *new_chain(&engine, 3)).0, worker);
}

#[test]
fn a_worker_leads_its_own_process_group_and_ends_with_its_engine() {
    let engine = mock("obeys");
    let (worker, group) = energies(&mut *new_chain(&engine, 1));
    assert_eq!(worker, group);
    assert!(exists(&worker.to_string()));
    drop(engine);
    assert!(!exists(&worker.to_string()));
}

#[test]
fn a_blow_up_names_the_step_counted_across_snapshots() {
    let engine = mock("obeys");
    let mut chain = new_chain(&engine, 1);
    chain.advance(&beta(300.0), 100).unwrap();
    let saved = chain.save().unwrap();
    drop(chain);
    let mut chain = engine.load(&[&saved[0]]).unwrap();
    let fault = chain.advance(&beta(300.0), 13).unwrap_err();
    assert!(fault.chain == Some(0) && fault.cause.contains("step 107"), "{fault}");
}

#[test]
fn a_batch_is_one_chain_at_a_positive_temperature() {
    let engine = mock("obeys");
    assert!(engine.load(&[&start(&engine, 1), &start(&engine, 2)]).is_err());
    for betas in [&[0.0][..], &[-1.0], &[f64::NAN], &[0.4, 0.4]] {
        assert!(new_chain(&engine, 1).advance(betas, 1).is_err());
    }
}
