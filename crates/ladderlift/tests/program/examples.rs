//! The example pipelines against exact answers.

use ladderlift::models::DoubleWell;
use ladderlift::pipeline::{Row, Table};

use crate::support::{Sandbox, packaged};

/// Of some two hundred comparisons, all lie within this many standard errors 99 times in 100.
const ERRORS: f64 = 4.0;

/// The fields after `key` in the reference table's line that starts with it.
fn reference(file: &str, key: &str) -> Vec<f64> {
    let text = std::fs::read_to_string(packaged(&format!("tests/reference/{file}.csv"))).unwrap();
    let line = text
        .lines()
        .find_map(|line| line.strip_prefix(&format!("{key},")))
        .unwrap_or_else(|| panic!("{file}: {key}"));
    line.split(',').map(|field| field.parse().unwrap()).collect()
}

fn assert_near(row: Row<'_>, [value, error]: [&str; 2], exact: f64, allowance: f64) {
    let (found, error) = (row.number(value), row.number(error));
    let cells: Vec<_> = row.values().take(5).collect();
    println!("{cells:?}: {found:.5} ± {error:.5}, exact {exact:.5}");
    assert!(
        row.flag("reliable") && (found - exact).abs() <= ERRORS * error + allowance,
        "{cells:?}: {found} ± {error}, not {exact}"
    );
}

fn rows<'t>(table: &'t Table, observable: &str, expected: usize) -> Vec<Row<'t>> {
    let rows: Vec<_> = table.rows().filter(|row| row.text("observable") == observable).collect();
    assert_eq!(rows.len(), expected);
    rows
}

#[test]
fn the_well_has_its_exact_times_profile_and_free_energies() {
    let sandbox = Sandbox::new();
    let example = std::fs::read_to_string(packaged("pipelines/examples/well.yaml")).unwrap();
    sandbox.write(
        "well.yaml",
        example + "  more: {kind: averages, samples: chains, beta: [0.25, 0.5, 0.75, 1.0]}\n",
    );
    sandbox.succeed(&["run", "well.yaml", "--out", "."]);

    let times = sandbox.table("well/times/tau");
    for (column, observable) in ["beta", "energy", "x"].into_iter().enumerate() {
        for row in rows(&times, observable, 3) {
            let exact = reference("well_tau", &format!("32,{}", row.text("kernel")))[column];
            // The reference was solved on a grid, and is good to 1%.
            assert_near(row, ["tau", "tau_error"], exact, 0.01 * exact);
        }
    }

    let well = DoubleWell::new(10.0, 0.05).unwrap();
    for row in rows(&sandbox.table("well/cold/profile"), "", 180) {
        let bin =
            (0..100).map(|i| row.number("centre") + 0.05 * ((f64::from(i) + 0.5) / 100.0 - 0.5));
        let potential = -(bin.map(|x| (-well.potential(x)).exp()).sum::<f64>() / 100.0).ln();
        assert_near(
            row,
            ["free_energy", "error"],
            potential + reference("well_ln_z", "1.0")[0],
            0.0,
        );
    }

    for row in rows(&sandbox.table("well/more/averages"), "free_energy", 12) {
        let exact = reference("well_ln_z", "0.1")[0]
            - reference("well_ln_z", &format!("{:?}", row.number("beta")))[0];
        assert_near(row, ["value", "error"], exact, 0.0);
    }
}

#[test]
fn the_lattice_has_its_exact_thermodynamics_and_nearly_ideal_times() {
    let sandbox = Sandbox::new();
    sandbox.succeed(&["run", &packaged("pipelines/examples/ising.yaml"), "--out", "."]);

    for row in rows(&sandbox.table("ising/times/tau"), "beta", 6) {
        let ideal = reference(
            "ising_tau_beta_ideal",
            &format!("12,{},{}", row.number("rungs"), row.text("kernel")),
        )[0];
        assert_near(row, ["tau", "tau_error"], ideal, 0.0);
    }
    for row in rows(&sandbox.table("ising/growth/exponents"), "beta", 2) {
        let ideal = |rungs| {
            reference("ising_tau_beta_ideal", &format!("12,{rungs},{}", row.text("kernel")))[0]
        };
        assert_near(row, ["z", "z_error"], (ideal(128) / ideal(32)).ln() / 4f64.ln(), 0.0);
    }

    let averages = sandbox.table("ising/thermodynamics/averages");
    let exact = |beta: f64| reference("ising_exact", &format!("12,{beta}"));
    for (column, observable) in [(1, "energy_density"), (2, "specific_heat")] {
        for row in rows(&averages, observable, 24) {
            assert_near(row, ["value", "error"], exact(row.number("beta"))[column], 0.0);
        }
    }
    for row in rows(&averages, "free_energy", 24) {
        assert_near(row, ["value", "error"], exact(0.33)[0] - exact(row.number("beta"))[0], 1e-9);
    }
}

#[test]
fn times_are_in_iterations_and_averages_are_right_however_few_rows_are_kept() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "thin.yaml",
        "version: 1
stages:
  weights: {kind: weights, model: {kind: ising, side: 12}, ladder: {beta: [0.33, 0.5], rungs: 32}, method: exact}
  chains: {kind: sample, weights: weights, kernel: imgs, steps: 100, iterations: 20000, chains: 3, record_every: 25, measure_every: 1}
  times: {kind: autocorrelation, samples: chains, observables: beta}
  means: {kind: averages, samples: chains, beta: 0.44}
",
    );
    sandbox.succeed(&["run", "thin.yaml", "--out", "."]);
    let ideal = reference("ising_tau_beta_ideal", "12,32,imgs")[0];
    assert_near(
        rows(&sandbox.table("thin/times/tau"), "beta", 1)[0],
        ["tau", "tau_error"],
        ideal,
        0.0,
    );
    let heat = reference("ising_exact", "12,0.44")[2];
    assert_near(
        rows(&sandbox.table("thin/means/averages"), "specific_heat", 1)[0],
        ["value", "error"],
        heat,
        0.0,
    );
}

#[test]
fn a_run_that_is_too_short_says_so_in_its_tables_and_on_screen() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "short.yaml",
        "version: 1
stages:
  weights: {kind: weights, model: {kind: double-well}, ladder: {beta: [0.1, 1], rungs: 512}, method: park-pande, rounds: 0}
  chains: {kind: sample, weights: weights, kernel: mh, steps: 10, iterations: 500, chains: 4}
  times: {kind: autocorrelation, samples: chains, observables: beta}
  far: {kind: profile, samples: chains, beta: 5, coordinate: x, bins: {from: -9, to: 9, count: 9}}
",
    );
    let ran = sandbox.succeed(&["run", "short.yaml", "--out", "."]);
    for warning in ["did not converge", "τ of beta is unreliable", "β = 5 is outside"] {
        assert!(ran.err.contains(warning), "{warning}: {}", ran.err);
    }
    assert!(sandbox.table("short/weights/weights").rows().all(|row| !row.flag("converged")));
    assert!(!rows(&sandbox.table("short/times/tau"), "beta", 1)[0].flag("reliable"));
    let profile = sandbox.table("short/far/profile");
    assert!(rows(&profile, "", 9).iter().all(|row| !row.flag("reliable")));
    assert!(rows(&profile, "", 9)[0].number("free_energy").is_nan(), "an empty bin is null");
}

#[test]
fn an_average_that_has_not_mixed_is_unreliable_though_the_energy_has() {
    let sandbox = Sandbox::new();
    let file = "version: 1
stages:
  weights: {kind: weights, model: {kind: double-well}, ladder: {beta: [0.9, 1], rungs: 2}, method: exact}
  chains: {kind: sample, weights: weights, kernel: imgs, steps: 100, iterations: 1000, chains: 32, measure_every: 10}
  means: {kind: averages, samples: chains, beta: 1}
";
    sandbox.write("cold.yaml", file);
    sandbox.succeed(&["run", "cold.yaml", "--out", "."]);
    let averages = sandbox.table("cold/means/averages");
    assert_eq!(
        ["energy", "x"].map(|name| rows(&averages, name, 1)[0].flag("reliable")),
        [true, false]
    );

    sandbox.write("cold.yaml", file.replace("[0.9, 1]", "[0.001, 1000]"));
    let ran = sandbox.run(&["run", "cold.yaml", "--out", "."]);
    assert!(ran.code == Some(2) && ran.err.contains("energy levels apart"), "{}", ran.err);
}
