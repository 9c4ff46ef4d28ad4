//! A run that has not mixed is never called reliable, by any front end.

use std::fmt::Write;

use ladderlift::Experiment;
use ladderlift::models::DoubleWell;
use ladderlift::pipeline::Table;
use ladderlift::tempering::{Generator, Scalar};
use ladderlift_autocorrelation::{OtherVariables, TimedVariable, Wording, slices};
use ladderlift_reweighting::{CaseSummary, Judged, contradictions};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use crate::data_support::{import, number};
use crate::support::Sandbox;

fn run(stages: &str) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.write("p.yaml", format!("version: 1\nstages:\n{stages}"));
    let warnings = sandbox.succeed(&["run", "p.yaml", "--out", "."]).err;
    (sandbox, warnings)
}

fn verdicts(table: &Table, observable: &str) -> Vec<bool> {
    let own = table.rows().filter(|row| row.text("observable") == observable);
    own.map(|row| row.flag("reliable")).collect()
}

#[test]
fn a_trapped_run_is_unreliable_with_many_chains_or_one() {
    for chains in ["", "chains: 1,"] {
        let (sandbox, _) = run(&format!(
            "  w: {{kind: weights, model: {{kind: double-well, barrier: 200}}, ladder: {{beta: [0.2, 1]}}}}
  s: {{kind: sample, weights: w, {chains} iterations: 10000}}
  a: {{kind: averages, samples: s, beta: [1]}}
  p: {{kind: profile, samples: s, beta: 1, coordinate: x, bins: {{from: -1.1, to: 1.1, count: 11}}}}
  t: {{kind: autocorrelation, samples: s, observables: [x]}}"
        ));
        assert_eq!(verdicts(&sandbox.table("p/a/averages"), "x"), [false], "{chains}");
        assert_eq!(verdicts(&sandbox.table("p/t/tau"), "x"), [false], "{chains}");
        assert!(sandbox.table("p/p/profile").rows().all(|row| !row.flag("reliable")), "{chains}");
    }
}

#[test]
fn no_free_energy_is_measured_from_a_rung_that_was_not_visited() {
    let (sandbox, warnings) = run(&format!(
        "  w: {{kind: weights, model: {{kind: ising, side: 16}}, ladder: {{beta: [0.1, 0.5], rungs: 16}}, method: given, values: {:?}}}
  s: {{kind: sample, weights: w, iterations: 2000}}
  a: {{kind: averages, samples: s, beta: [0.5]}}",
        [0; 16]
    ));
    assert!(warnings.contains("which no chain visited"), "{warnings}");
    assert!(
        sandbox.table("p/a/free_energies").rows().all(|row| row.number("free_energy").is_nan())
    );
    let table = sandbox.table("p/a/averages");
    let of = |name| table.rows().find(|row| row.text("observable") == name).unwrap();
    assert!(of("free_energy").number("value").is_nan() && !of("free_energy").flag("reliable"));
    let energy = of("energy");
    assert!((energy.number("value") - energy.number("exact")).abs() < 4.0 * energy.number("error"));
    assert!(energy.flag("reliable"));
}

#[test]
fn every_front_end_gives_the_same_verdict_and_value() {
    for (barrier, is_sound) in [(4.0, true), (200.0, false)] {
        let well = Scalar(DoubleWell::new(barrier, 0.5 / barrier.sqrt()).unwrap());
        let run = Experiment::new([0.25, 0.5, 1.0]).steps(50).iterations(1000).run(&well).unwrap();
        let [beta, energy, x] = ["beta", "energy", "x"].map(|name| run.series(name).unwrap());
        let mut text = String::from("chain,beta,energy,x\n");
        for chain in 0..x.len() {
            for row in 0..x[chain].len() {
                let [beta, energy, x] = [&beta, &energy, &x].map(|own| own[chain][row]);
                writeln!(text, "{chain},{beta},{energy},{x}").unwrap();
            }
        }
        let sandbox = Sandbox::new();
        sandbox.write("run.csv", text);

        let mean = run.average("x", 1.0).unwrap();
        assert_eq!(run.doubts().is_empty(), is_sound, "{:?}", run.doubts());
        let found = sandbox.json(&["reweight", "run.csv", "--at", "1", "--average", "x"]);
        assert_eq!(found["averages"][0]["reliable"], is_sound, "{found}");
        assert_eq!(number(&found["averages"][0], "error"), mean.error);
        import(&sandbox, "run.csv", "averages, beta: [1]");
        let table = sandbox.table("own/it/averages");
        let row = table.rows().find(|row| row.text("observable") == "x").unwrap();
        assert_eq!((row.number("value"), row.flag("reliable")), (mean.value, is_sound));

        let time = run.tau("x").unwrap();
        assert_eq!(time.reliable(), is_sound);
        let found = sandbox.json(&["tau", "run.csv", "--column", "x"]);
        assert_eq!((number(&found, "tau"), found["reliable"] == true), (time.tau, is_sound));
        import(&sandbox, "run.csv", "autocorrelation, observables: [x]");
        let table = sandbox.table("own/it/tau");
        let row = table.rows().next().unwrap();
        assert_eq!((row.number("tau"), row.flag("reliable")), (time.tau, is_sound));
    }
}

/// Chains of independent normal values, each plus its own `offset`.
fn noisy(chains: usize, seed: u64, offset: impl Fn(usize, usize) -> f64) -> Vec<Vec<f64>> {
    let mut rng = Generator::seed_from_u64(seed);
    let mut value = |chain, row| offset(chain, row) + rng.sample::<f64, _>(StandardNormal);
    (0..chains).map(|chain| (0..1000).map(|row| value(chain, row)).collect()).collect()
}

#[test]
fn a_variable_is_no_better_known_than_an_unmixed_one_that_it_depends_on() {
    let doubt = |chains: usize, coupling: f64, are_states: bool| {
        let side = |chain: usize| if chain.is_multiple_of(2) { 1.0 } else { -1.0 };
        let slow = noisy(chains, 1, |chain, _| 5.0 * side(chain));
        let fast = noisy(chains, 2, |chain, _| coupling * side(chain));
        let variables = [
            TimedVariable::new("fast", &slices(&fast)),
            TimedVariable::new("slow", &slices(&slow)),
        ];
        let others = OtherVariables { variables: &variables, are_states };
        variables[0].judge(&slices(&fast), others, Wording::numbered("")).unwrap().1
    };
    assert_eq!(doubt(256, 0.0, true), None);
    assert!(doubt(256, 0.01, true).unwrap().contains("`slow`"));
    // Six chains cannot show that there is no dependence. A user's column may be a mere clock.
    assert!(doubt(6, 0.0, true).unwrap().contains("`slow`"));
    assert_eq!(doubt(6, 0.0, false), None);
}

#[test]
fn a_case_that_never_met_a_basin_is_found_out_by_one_that_did() {
    let case = |name: &str, seed: u64, basin_share: usize| {
        let mut witness = CaseSummary::default();
        witness.set_betas(4000, |_| 1.0);
        witness.set_energies(&noisy(4, seed, |_, _| 0.0).concat());
        let angle = noisy(4, seed + 10, |_, row| if row % 100 < basin_share { 8.0 } else { 0.0 });
        witness.add_column("phi", &angle.concat(), None);
        (name.to_string(), witness)
    };
    let found = contradictions(&[case("plain", 1, 0), case("a", 2, 3), case("b", 3, 9)]);
    assert!(found[0].as_ref().unwrap().contains("`phi` that a visits"), "{found:?}");
    assert_eq!(found[1..], [None, None]);
}

#[test]
fn a_case_whose_average_differs_from_the_others_is_doubted() {
    let case = |value: f64| {
        let mut witness = CaseSummary::default();
        witness.add_result("x", Judged { value, error: 0.1, reliable: true });
        (value.to_string(), witness)
    };
    let found = contradictions(&[0.0, 0.2, 2.0, -0.1].map(case));
    assert_eq!(Vec::from_iter(found.iter().map(Option::is_some)), [false, false, true, false]);
}

#[test]
fn a_trap_that_holds_every_chain_spoils_what_has_no_exact_value_too() {
    for start in ["chains: 1", "start: coldest, origin: reference"] {
        let (sandbox, warnings) = run(&format!(
            "  w: {{kind: weights, model: {{kind: ising, side: 16}}, ladder: {{beta: [0.6, 0.7], rungs: 3}}, method: exact}}
  s: {{kind: sample, weights: w, {start}, iterations: 2000}}
  p: {{kind: profile, samples: s, beta: 0.6, coordinate: magnetisation, bins: {{from: -1, to: 1, count: 2}}}}
  t: {{kind: autocorrelation, samples: s, observables: [magnetisation]}}"
        ));
        assert!(warnings.contains("by `magnetisation`: the mean is"), "{warnings}");
        assert!(sandbox.table("p/p/profile").rows().all(|row| !row.flag("reliable")), "{start}");
        assert_eq!(verdicts(&sandbox.table("p/t/tau"), "magnetisation"), [false], "{start}");
    }
}
