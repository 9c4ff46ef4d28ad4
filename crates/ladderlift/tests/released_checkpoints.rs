//! A user's own model draws the numbers that it drew in the release, so its stored runs go on.

#![expect(dead_code, reason = "the example has its own `main`")]

#[path = "../examples/springs.rs"]
mod springs;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ladderlift::pipeline::{Event, Pipeline, Runner, Scale, State, Table, register_model};

fn released(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/release-0.1.0/own-model").join(name)
}

fn copy(from: &Path, to: &Path) {
    if let Ok(entries) = fs::read_dir(from) {
        fs::create_dir_all(to).unwrap();
        entries.flatten().for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
    } else {
        fs::copy(from, to).unwrap();
    }
}

/// The pipeline, and its results as the release left them after Ctrl-C in `search` and in `long`.
fn stopped() -> (Pipeline, tempfile::TempDir) {
    register_model::<springs::Springs>("springs", 1);
    let out = tempfile::tempdir().unwrap();
    copy(&released("stopped"), out.path());
    // With these keys, the changelog says, the file keeps its meaning.
    let text = fs::read_to_string(released("study.yaml")).unwrap();
    let file = out.path().join("study.yaml");
    fs::write(&file, text.replace("kind: sample,", "kind: sample, burn_in: 0, origin: random,"))
        .unwrap();
    (Pipeline::load(&file, Scale::Quick).unwrap(), out)
}

fn states(runner: &Runner<'_>, pipeline: &Pipeline) -> Vec<State> {
    runner.survey(pipeline).unwrap().stages.iter().map(|stage| stage.state).collect()
}

#[test]
fn stopped_stages_go_on_from_their_checkpoints_to_the_released_values() {
    let ((pipeline, out), fresh) = (stopped(), tempfile::tempdir().unwrap());
    // A stage that began anew would end with the same values, so only its work can tell.
    let work_done = |out: &Path, stage: &str| {
        let work = AtomicU64::new(0);
        let listener = |event: Event<'_>| match event {
            // The stages that it reads run before it.
            Event::Started(_) => work.store(0, Relaxed),
            Event::Advanced(units) => drop(work.fetch_add(units, Relaxed)),
            _ => {}
        };
        let runner = Runner { stages: vec![stage.into()], listener: &listener, ..Runner::new(out) };
        runner.run(&pipeline).unwrap();
        work.load(Relaxed) as f64
    };
    for stage in ["search", "long"] {
        let share = work_done(out.path(), stage) / work_done(fresh.path(), stage);
        assert!(share > 0.0 && share < 0.9, "{stage} did {share} of its work");
    }
    for out in [out.path(), fresh.path()] {
        Runner::new(out).run(&pipeline).unwrap();
        let [weights, averages] = ["search/weights", "long-means/averages"].map(|name| {
            let folders = [out.join("study"), released("finished")];
            folders.map(|folder| Table::read(&folder.join(format!("{name}.parquet"))).unwrap())
        });
        assert!(weights[0] == weights[1]);
        // The release sorted the energies into narrow bins. Other samples would differ by their errors.
        assert_eq!(averages[0].rows().len(), averages[1].rows().len());
        for (found, released) in averages[0].rows().zip(averages[1].rows()) {
            let gap = (found.number("value") - released.number("value")).abs();
            assert!(gap < 1e-3 * released.number("error"), "{}: {gap}", found.text("observable"));
        }
    }
}

#[test]
fn tables_that_come_out_with_the_released_values_leave_their_readers_up_to_date() {
    let (pipeline, out) = stopped();
    let only = |stage: &str| Runner { stages: vec![stage.into()], ..Runner::new(out.path()) };
    let first = only("times").run(&pipeline).unwrap();
    let ran = Vec::from_iter(first.stages.iter().map(|stage| stage.state));
    assert_eq!(ran, [State::Done, State::Done, State::Ran], "`times` reads the released samples");
    let forced = Runner { force: true, ..only("chains") }.run(&pipeline).unwrap();
    assert!(forced.has(State::Ran));
    assert_eq!(states(&only("times"), &pipeline), [State::Done; 3]);
}
