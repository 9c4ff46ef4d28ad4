//! The examples, through the public API, against exact answers.

#![expect(dead_code, reason = "the examples have their own `main`")]

#[path = "../examples/mixture.rs"]
mod mixture;
#[path = "../examples/springs.rs"]
mod springs;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ladderlift::pipeline::{Event, Pipeline, Runner, Scale, State, Table, register_model};
use ladderlift::tempering::{Generator, Model, Origin, Scalar, Swaps};
use ladderlift::{Experiment, ExperimentError};
use mixture::{Mixture, PRIOR_WIDTH};

#[test]
fn the_mixture_has_the_evidence_of_quadrature_and_both_modes() {
    let grid = || (-400..=400).map(|point| f64::from(point) * 0.05);
    let prior = |mean: f64| {
        0.05 * (-0.5 * (mean / PRIOR_WIDTH).powi(2)).exp()
            / (PRIOR_WIDTH * std::f64::consts::TAU.sqrt())
    };
    let evidence: f64 = grid()
        .flat_map(|a| grid().map(move |b| prior(a) * prior(b) * (-Mixture.energy(&[a, b])).exp()))
        .sum();

    let betas = (0..12).map(|k| (f64::from(k) / 11.0).powi(4));
    let run = Experiment::new(betas).steps(5).iterations(2000).run(&Scalar(Mixture)).unwrap();
    let (found, mean) = (run.free_energy(1.0).unwrap(), run.average("mu1", 1.0).unwrap());
    assert_eq!(run.doubts(), [""; 0]);
    assert!(
        (found.value + evidence.ln()).abs() < 4.0 * found.error && found.error < 0.05,
        "{found:?}, {}",
        evidence.ln()
    );
    // In either mode alone it would be near ±2.8.
    assert!(mean.value.abs() < 0.1 + 4.0 * mean.error && mean.error < 0.2, "{mean:?}");
    assert!(matches!(run.free_energy(2.0), Err(ExperimentError::Unsupported(_))));
    assert!(matches!(run.tau("mu3"), Err(ExperimentError::UnknownObservable(_))));
    assert!(include_str!("../examples/mixture.rs").lines().count() < 80);
}

#[test]
fn a_users_model_is_tuned_and_swapped() {
    let springs: springs::Springs = serde_json::from_str(r#"{"count": 20, "step": 1.5}"#).unwrap();
    let experiment = Experiment::between(0.5, 2.0).swaps(Swaps::Deo).steps(3).iterations(2000);
    let run = experiment.run(&Scalar(springs)).unwrap();
    assert_eq!(run.doubts(), [""; 0]);
    let (found, energy) = (run.free_energy(2.0).unwrap(), run.average("energy", 1.0).unwrap());
    assert!((found.value - 5.0 * 4f64.ln()).abs() < 4.0 * found.error && found.error < 0.02);
    assert!((energy.value - 5.0).abs() < 4.0 * energy.error);
}

#[test]
fn a_registered_model_runs_from_yaml_resumes_and_gets_a_report() {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/springs.yaml");
    assert!(
        Pipeline::load(&file, Scale::Quick)
            .is_err_and(|error| error.cause.contains("unknown model"))
    );
    register_model::<springs::Springs>("springs", 1);
    let pipeline = Pipeline::load(&file, Scale::Quick).unwrap();
    let [whole, broken] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    Runner::new(whole.path()).run(&pipeline).unwrap();

    for stage in ["weights", "chains"] {
        let stop = AtomicBool::new(false);
        let listener = |event: Event<'_>| {
            stop.fetch_or(matches!(event, Event::Advanced(_)), Relaxed);
        };
        let runner = Runner { stages: vec![stage.into()], ..Runner::new(broken.path()) };
        let stopping = Runner { stop: &stop, listener: &listener, ..runner.clone() };
        assert!(stopping.run(&pipeline).unwrap().has(State::Interrupted));
        assert!(runner.survey(&pipeline).unwrap().has(State::Partial));
        runner.run(&pipeline).unwrap();
    }
    Runner::new(broken.path()).run(&pipeline).unwrap();
    let [means, resumed] =
        [&whole, &broken].map(|out| out.path().join("springs/means/averages.parquet"));
    assert_eq!(std::fs::read(&means).unwrap(), std::fs::read(resumed).unwrap());

    let means = Table::read(&means).unwrap();
    let energies = Vec::from_iter(means.rows().filter(|row| row.text("observable") == "energy"));
    assert_eq!(energies.len(), 8);
    for row in energies {
        assert!((row.number("value") - 5.0 / row.number("beta")).abs() < 4.0 * row.number("error"));
    }
    let page = std::fs::read_to_string(pipeline.write_page(whole.path()).unwrap()).unwrap();
    assert!(page.contains("Model: springs"));

    register_model::<springs::Springs>("springs", 2);
    let changed = Pipeline::load(&file, Scale::Quick).unwrap();
    assert!(Runner::new(whole.path()).survey(&changed).unwrap().has(State::Stale));
}

#[test]
fn a_list_in_a_registered_model_is_a_sweep_only_where_one_number_is_wanted() {
    #[derive(Clone, serde::Serialize, serde::Deserialize)]
    struct Levels {
        energies: Vec<f64>,
        scale: f64,
    }

    impl Model for Levels {
        type Configuration = ();
        fn start(&self, _: Origin, _: &mut Generator) {}
        fn step(&self, (): &mut (), _: f64, _: &mut Generator) {}
        fn energy(&self, (): &()) -> f64 {
            self.scale * self.energies.iter().sum::<f64>()
        }
    }

    register_model::<Levels>("levels", 1);
    let folder = tempfile::tempdir().unwrap();
    let (file, model) =
        (folder.path().join("own.yaml"), "{kind: levels, energies: [1, 2], scale: [0.5, 2]}");
    let stage = format!(
        "{{kind: weights, model: {model}, ladder: {{values: [0, 1]}}, method: park-pande}}"
    );
    std::fs::write(&file, format!("version: 1\nstages: {{w: {stage}}}")).unwrap();
    Runner::new(folder.path()).run(&Pipeline::load(&file, Scale::Quick).unwrap()).unwrap();

    // With one configuration, w(β) − w(0) = βE.
    let table = Table::read(&folder.path().join("own/w/weights.parquet")).unwrap();
    let rows: Vec<_> = table.rows().collect();
    assert_eq!(rows.len(), 4);
    for (ladder, scale) in rows.chunks(2).zip([0.5, 2.0]) {
        assert_eq!(ladder[0].number("scale"), scale);
        assert!(
            (ladder[1].number("weight") - ladder[0].number("weight") - 3.0 * scale).abs() < 1e-6
        );
    }
}
