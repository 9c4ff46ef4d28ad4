//! `tau`, `reweight` and `predict` give the right answer, or say why they cannot.

use std::process::Command;

use ladderlift::molecules::OpenMm;
use serde_json::Value;

use crate::data_support::{ar1, assert_near, assert_none_reliable, import, number};
use crate::support::{Sandbox, gamma_rows, packaged};

fn series(values: impl IntoIterator<Item = f64>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("x", values.into_iter().map(|value| format!("{value:e}\n")).collect::<String>());
    sandbox
}

fn assert_doubted_in_a_pipeline(sandbox: &Sandbox, cause: &str) {
    let warnings = import(sandbox, "x", "autocorrelation");
    assert!(warnings.contains(cause), "{cause}: {warnings}");
    assert_none_reliable(sandbox, "tau");
}

fn assert_doubted(sandbox: &Sandbox, cause: &str) {
    let ran = sandbox.succeed(&["tau", "x", "--json"]);
    assert!(
        ran.out.contains("\"reliable\":false") && ran.err.contains(cause),
        "{cause}: {}{}",
        ran.out,
        ran.err
    );
}

#[test]
fn tau_is_right_at_any_scale_and_offset_and_for_alternation() {
    for (scale, offset) in [(1.0, 0.0), (1e200, 0.0), (1e-200, 0.0), (1e-4, 1e9)] {
        let found = series(ar1(0.8, 20_000).iter().map(|x| offset + scale * x)).json(&["tau", "x"]);
        assert_near(&found, ["tau", "tau_error"], 9.0);
        assert!(
            (number(&found, "mean") - offset).abs() < 4.0 * number(&found, "mean_error"),
            "{found}"
        );
    }
    assert_near(&series(ar1(-0.9, 20_000)).json(&["tau", "x"]), ["tau", "tau_error"], 1.0 / 19.0);
    for (period, length) in [(2, 1000), (2, 1001), (3, 1000)] {
        assert_doubted(&series((0..length).map(|row| f64::from(row % period))), "alternates");
    }
}

#[test]
fn a_series_without_a_sound_tau_says_why() {
    let constant = series([2.5; 100]).run(&["tau", "x"]);
    assert!(constant.code == Some(2) && constant.err.contains("constant"));
    assert_doubted(&series(ar1(0.98, 2000)), "too short");
    assert_doubted(
        &series(ar1(0.5, 20_000).iter().zip(0..).map(|(x, row)| x + 1e-4 * f64::from(row))),
        "drift",
    );
}

#[test]
fn a_bad_start_is_named_and_can_be_dropped() {
    for far in [60.0, 1e6, 1e300] {
        let sandbox = series([far].into_iter().chain(ar1(0.8, 20_000)));
        assert_doubted(&sandbox, "line 1 ");
        assert_near(&sandbox.json(&["tau", "x", "--equilibrate"]), ["tau", "tau_error"], 9.0);
    }
    let cooling = ar1(0.8, 20_000)
        .into_iter()
        .zip(0..)
        .map(|(x, row)| x + 8.0 * (-f64::from(row) / 300.0).exp());
    let sandbox = series(cooling);
    assert_doubted(&sandbox, "--equilibrate");
    assert_doubted_in_a_pipeline(&sandbox, "with `discard`");
    let found = sandbox.json(&["tau", "x", "--equilibrate", "--plot", "c.svg"]);
    assert_near(&found, ["tau", "tau_error"], 9.0);
    assert!((400.0..4000.0).contains(&number(&found, "discarded")), "{found}");
    assert!(std::fs::read_to_string(sandbox.path("c.svg")).unwrap().contains("C(t)"));
}

fn run_of(rows: impl IntoIterator<Item = (f64, f64)>) -> Sandbox {
    let (sandbox, rows) =
        (Sandbox::new(), rows.into_iter().map(|(beta, energy)| format!("{beta},{energy}\n")));
    sandbox.write("run", format!("beta,energy\n{}", rows.collect::<String>()));
    sandbox
}

/// Z = β^−shape·exp(−β·offset).
fn assert_exact(states: &Value, lowest: f64, shape: f64, offset: f64) {
    assert!(!states.as_array().unwrap().is_empty());
    for state in states.as_array().unwrap() {
        let beta = number(state, "beta");
        assert_near(
            state,
            ["free_energy", "error"],
            shape * (beta / lowest).ln() + offset * (beta - lowest),
        );
        assert_near(state, ["mean_energy", "mean_energy_error"], shape / beta + offset);
        assert_near(state, ["heat_capacity", "heat_capacity_error"], shape);
    }
}

#[test]
fn reweighting_is_exact_for_huge_energies_sorted_rows_and_unequal_counts() {
    let betas = Vec::from_iter((0..12).map(|k| 0.3 * 1.02f64.powi(k)));
    let mut rows = gamma_rows(3000.0, &betas, 24_000);
    rows.iter_mut().for_each(|row| row.1 -= 1e6);
    let found = run_of(rows.clone()).json(&["reweight", "run", "--at", "0.333"]);
    assert_exact(&found["states"], 0.3, 3000.0, -1e6);
    assert_exact(&found["at"], 0.3, 3000.0, -1e6);

    rows.sort_by(|a, b| b.0.total_cmp(&a.0));
    let thinned =
        rows.into_iter().zip(0..).filter(|(row, index)| row.0 != betas[5] || index % 200 == 0);
    let found = run_of(thinned.map(|(row, _)| row)).json(&["reweight", "run"]);
    assert_exact(&found["states"], 0.3, 3000.0, -1e6);
    assert!(number(&found["states"][5], "samples") < 15.0);
}

#[test]
fn repeated_rows_add_no_precision() {
    let mut rows = gamma_rows(10.0, &[1.0, 1.3, 1.7], 6000);
    for sorted in [false, true] {
        rows.sort_by_key(|row| if sorted { row.0.to_bits() } else { 0 });
        let [plain, held] = [1, 8].map(|hold| {
            run_of(rows.iter().flat_map(|&row| vec![row; hold])).json(&["reweight", "run"])["states"][2].clone()
        });
        // Each is known to about a tenth; ignoring the correlation would give factors of 2.8 and 8.
        for key in ["error", "effective_samples"] {
            assert!((number(&held, key) / number(&plain, key)).ln().abs() < 0.4, "{plain} {held}");
        }
    }
}

#[test]
fn many_short_runs_in_turn_keep_their_correlation_and_each_loses_its_start() {
    // E ~ N(−β, 1), with τ = 9; every run starts with 20 rows far from equilibrium.
    let row = |(noise, row): (f64, i32)| {
        let beta = 1.0 + 0.25 * f64::from(row / 820);
        (beta, noise - beta + if row % 820 < 20 { 30.0 } else { 0.0 })
    };
    let sandbox = run_of(ar1(0.8, 32 * 820).into_iter().zip(0..).map(row));
    assert_eq!(sandbox.json(&["reweight", "run"])["reliable"], false);
    let found = sandbox.json(&["reweight", "run", "--discard", "20"]);
    let middle = &found["states"][16];
    assert_near(middle, ["mean_energy", "mean_energy_error"], -5.0);
    // Of the 800 rows on each rung, those within ±√π of this β count.
    let expected = 800.0 * (2.0 * std::f64::consts::PI.sqrt() / 0.25) / 9.0;
    assert!((number(middle, "effective_samples") / expected).ln().abs() < 0.4, "{middle}");
}

#[test]
fn runs_at_different_fixed_temperatures_share_no_tau() {
    let row = |(value, row): (f64, i32)| format!("{},{value}\n", 300 + row / 5000);
    let rows = String::from_iter(ar1(0.8, 10_000).into_iter().zip(0..).map(row));
    let (sandbox, cause) = (Sandbox::new(), "different fixed temperatures");
    sandbox.write("x", format!("temperature,x\n{rows}"));
    assert!(sandbox.succeed(&["tau", "x", "--column", "x"]).err.contains(cause));
    let one = sandbox.json(&["tau", "x", "--column", "x", "--where", "temperature=301"]);
    assert_near(&one, ["tau", "tau_error"], 9.0);
    assert_doubted_in_a_pipeline(&sandbox, cause);
}

#[test]
fn interleaved_walkers_need_their_column() {
    let (sandbox, values) = (Sandbox::new(), ar1(0.8, 20_000));
    let row =
        |row: usize| format!("{},{},{}\n", row / 4, row % 4, values[row % 4 * 5000 + row / 4]);
    sandbox.write("x", format!("step,walker,x\n{}", String::from_iter((0..20_000).map(row))));
    assert!(sandbox.succeed(&["tau", "x", "--column", "x"]).err.contains("with `--chain`"));
    assert_doubted_in_a_pipeline(&sandbox, "with `chain`");
    assert_near(&sandbox.json(&["tau", "x", "--chain", "walker"]), ["tau", "tau_error"], 9.0);
}

#[test]
fn averages_and_profiles_are_exact_between_the_rungs() {
    let flags = [
        "--at",
        "1.5",
        "--average",
        "energy",
        "--profile",
        "energy",
        "--range",
        "0,2",
        "--bins",
        "4",
    ];
    let found = run_of(gamma_rows(1.0, &[1.0, 2.0], 20_000))
        .json(&[&["reweight", "run"], &flags[..]].concat());
    assert_near(&found["averages"][0], ["value", "error"], 1.0 / 1.5);
    for bin in 0..4 {
        let chance = (-0.75 * f64::from(bin)).exp() * (1.0 - (-0.75f64).exp());
        assert_near(
            &found["profile"][bin as usize],
            ["free_energy", "error"],
            -(chance / 0.5).ln(),
        );
    }
}

#[test]
fn reweighting_names_a_gap_a_wrong_unit_and_an_extrapolation() {
    let apart = run_of(gamma_rows(1e4, &[1.0, 1.01, 2.0], 3000));
    let ran = apart.run(&["reweight", "run", "--json"]);
    let named = ran.err.contains("β = 1.01 and β = 2 do not overlap");
    assert!(ran.code == Some(1) && named, "{}", ran.err);
    assert!(ran.out.contains("\"free_energy\":null") && ran.out.contains("do not overlap"));
    let rows = gamma_rows(10.0, &[1.0, 1.3, 1.7], 6000);
    let ran = run_of(rows.iter().map(|row| (row.0, row.1 / 4.184)))
        .succeed(&["reweight", "run", "--json"]);
    assert!(ran.err.contains("check the unit") && !ran.out.contains("\"reliable\":true"));
    let ran = run_of(rows).succeed(&["reweight", "run", "--at", "3"]);
    assert!(ran.err.contains("β = 3 is outside the sampled range"));
}

#[test]
fn a_gap_or_a_wrong_unit_reaches_the_tables_of_a_pipeline() {
    let apart = run_of(gamma_rows(1e4, &[1.0, 1.01, 2.0], 3000));
    let warnings = import(&apart, "run", "averages, beta: 2");
    assert!(warnings.contains("do not overlap") && !warnings.contains("barely"), "{warnings}");
    assert_none_reliable(&apart, "averages");
    let table = apart.table("own/it/free_energies");
    assert!(table.rows().map(|row| row.number("free_energy").is_nan()).eq([false, false, true]));

    let rows = gamma_rows(10.0, &[1.0, 1.3, 1.7], 6000);
    let wrong = run_of(rows.iter().map(|row| (row.0, row.1 / 4.184)));
    for (analysis, table) in [
        ("averages, beta: 1.2", "averages"),
        ("profile, beta: 1.2, coordinate: energy, bins: {from: 1, to: 3, count: 4}", "profile"),
        ("predict", "predictions"),
    ] {
        assert!(import(&wrong, "run", analysis).contains("check the unit"));
        assert_none_reliable(&wrong, table);
    }
}

/// As OpenMM 8.2 wrote it.
#[test]
fn an_older_openmm_log_gives_its_unvisited_rung_too_and_loses_its_adapting_rows() {
    let (sandbox, boltzmann) = (Sandbox::new(), ladderlift::molecules::BOLTZMANN);
    let mut log =
        "#\"Steps\"\t\"Temperature (K)\"\t\"300K Weight\"\t\"330K Weight\"\t\"360K Weight\"\n"
            .to_owned();
    let mut energies = "#\"Step\",\"Potential Energy (kJ/mole)\",\"Temperature (K)\"\n".to_owned();
    let betas = [300.0, 360.0].map(|kelvin| 1.0 / (boltzmann * kelvin));
    for ((beta, energy), step) in gamma_rows(30.0, &betas, 4000).into_iter().zip(1..) {
        let (kelvin, weight) =
            ((1.0 / (boltzmann * beta)).round(), if step <= 100 { 9 } else { 1 });
        log += &format!("{}\t{kelvin}\t0\t0.5\t{weight}\n", 2 * step);
        energies +=
            &format!("{},0.0,311.1\n{},{energy},{}\n", 2 * step - 1, 2 * step, 300.0 + energy);
    }
    sandbox.write("log", &log);
    sandbox.write("state.csv", &energies);
    assert!(sandbox.run(&["reweight", "log"]).err.contains("with `--energies`"));
    let found = sandbox.json(&["reweight", "log", "--energies", "state.csv"]);
    assert_exact(&found["states"], betas[1], 30.0, 0.0);
    let warnings = found["warnings"].to_string();
    assert!(
        warnings.contains("330 K has no samples") && warnings.contains("100 rows taken while"),
        "{warnings}"
    );
    sandbox.write("log", log + "8002\t300\t0\t0.5\t4\n");
    sandbox.write("state.csv", energies + "8002,70.0,300.0\n");
    assert!(
        sandbox
            .run(&["reweight", "log", "--energies", "state.csv"])
            .err
            .contains("still moved at the end")
    );
}

#[test]
fn a_real_openmm_log_is_reweighted_and_predicted_unedited() {
    let (sandbox, script) = (Sandbox::new(), packaged("tests/data/openmm_tempering.py"));
    let python = || Command::new(OpenMm::default_python());
    if !python().args(["-c", "import openmm"]).output().is_ok_and(|output| output.status.success())
    {
        return eprintln!("skipped: OpenMM is not installed");
    }
    // Both reporters write to one file, as they do to standard output.
    assert!(python().arg(script).arg(sandbox.path("log")).status().unwrap().success());
    let listed = std::fs::read_to_string(sandbox.path("log")).unwrap().contains("K Weight");
    let flags: &[&str] = if listed { &[] } else { &["--temperatures", "300,600"] };
    let found = sandbox.json(&[&["reweight", "log"], flags].concat());
    assert_exact(&found["states"], 1.0 / (600.0 * ladderlift::molecules::BOLTZMANN), 30.0, 0.0);
    let predicted = sandbox.json(&[&["predict", "log", "--rungs", "5"], flags].concat());
    assert!(predicted["recommendation"]["reliable"] == true, "{predicted}");
}

#[test]
fn a_short_pilot_predicts_every_kernel_and_ladder_within_a_tenth() {
    for (side, hottest) in [(12, 0.33), (25, 0.2)] {
        let sandbox = Sandbox::new();
        sandbox.write("pilot.yaml", format!("version: 1
stages:
  weights: {{kind: weights, model: {{kind: ising, side: {side}}}, ladder: {{beta: [{hottest}, 0.5], rungs: 16}}, method: exact}}
  pilot: {{kind: sample, weights: weights, kernel: [mh, imh], steps: 50, iterations: 5000, chains: 4}}"));
        sandbox.succeed(&["run", "pilot.yaml", "--out", "."]);
        let command = ["predict", "pilot/pilot/samples.parquet", "--rungs", "32,64,128"];
        assert!(sandbox.run(&command).err.contains("choose one with `--where kernel="));
        let found = sandbox.json(&[&command[..], &["--where", "kernel=mh"]].concat());
        let mut gaps = Vec::new();
        for row in found["predictions"].as_array().unwrap() {
            let case = format!("{side},{},{},", row["rungs"], row["kernel"].as_str().unwrap());
            let mut lines = include_str!("../reference/ising_tau_beta_ideal.csv").lines();
            let exact = lines.find_map(|line| line.strip_prefix(&case)?.parse::<f64>().ok());
            gaps.extend(exact.map(|exact| (number(row, "tau_beta") / exact - 1.0).abs()));
        }
        println!("side {side}: at most {:.4}", gaps.iter().copied().fold(0.0, f64::max));
        assert!(gaps.len() == 21 && gaps.iter().all(|&gap| gap < 0.1), "{gaps:?}");
        assert_eq!(found["recommendation"]["kernel"], "mirror");
    }
}
