//! `predict` and `comparison`, against exact times.

use crate::support::Sandbox;

/// In standard errors, over some 130 comparisons.
const BOUND: f64 = 4.0;

#[test]
fn a_pilot_of_one_kernel_and_one_ladder_predicts_the_exact_times_of_all() {
    for (side, hottest) in [(12, 0.33), (25, 0.2)] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "pilot.yaml",
            format!(
                "version: 1
stages:
  weights: {{kind: weights, model: {{kind: ising, side: {side}}}, ladder: {{beta: [{hottest}, 0.5], rungs: 20}}, method: exact}}
  pilot: {{kind: sample, weights: weights, kernel: imgs, steps: 30, iterations: 3000, chains: 64, burn_in: 500}}
  predicted: {{kind: predict, samples: pilot, kernel: [mh, imh, gs, igs, mgs, imgs, mirror], rungs: [32, 64, 128, 256, 512]}}"
            ),
        );
        sandbox.succeed(&["run", "pilot.yaml", "--out", "out"]);
        let predictions = sandbox.table("out/pilot/predicted/predictions");
        assert!(predictions.rows().len() == 35);
        for row in predictions.rows() {
            let case = format!("{side},{},{},", row.number("rungs"), row.text("kernel"));
            let mut lines = include_str!("../reference/ising_tau_beta_ideal.csv").lines();
            let exact: f64 =
                lines.find_map(|line| line.strip_prefix(&case)).unwrap().parse().unwrap();
            let (tau, error) = (row.number("tau_beta"), row.number("tau_beta_error"));
            // The reference has five digits.
            let allowed = BOUND * error + 5e-5 * exact;
            assert!((tau - exact).abs() < allowed, "{case} {tau} ± {error} is not {exact}");
            assert!(row.flag("reliable") && error < 0.01 * tau, "{case} {tau} ± {error}");
        }
    }
}

const WELL: &str = "version: 1
stages:
  weights: {kind: weights, model: {kind: double-well, barrier: 4, step: 0.1}, ladder: {beta: [0.2, 1], rungs: 6}, method: exact}
  chains: {kind: sample, weights: weights, kernel: [mh, imh, igs, imgs], delta: [0.5, 1], steps: 20, iterations: 50000, chains: 16, burn_in: 500}
  times: {kind: autocorrelation, samples: chains}
  predicted: {kind: predict, samples: chains, delta: [0.5, 1], readings: [printed-ends, sh1, half-skew]}
  agreement: {kind: comparison, predictions: predicted, times: times}";

#[test]
fn the_sampled_well_has_its_predicted_times_and_not_those_of_a_wrong_kernel() {
    let sandbox = Sandbox::new();
    sandbox.write("well.yaml", WELL);
    sandbox.succeed(&["run", "well.yaml", "--out", "out"]);
    let (measured, readings) = (
        sandbox.table("out/well/agreement/comparison"),
        sandbox.table("out/well/predicted/readings"),
    );
    assert_eq!(measured.rows().len(), 21);
    for row in measured.rows() {
        assert!(row.flag("reliable") && !row.flag("ideal"));
        assert!(row.number("deviation").abs() < BOUND, "{:?}", Vec::from_iter(row.values()));
    }
    for (kernel, delta, variant) in
        [("mh", 0.0, "Hastings"), ("imgs", 1.0, "SH1"), ("igs", 0.5, "skewness")]
    {
        let chosen = |row: &ladderlift::pipeline::Row<'_>| {
            (row.text("kernel"), row.number("delta"), row.text("observable"))
                == (kernel, delta, "beta")
        };
        let ours = measured.rows().find(chosen).unwrap();
        let wrong =
            readings.rows().filter(chosen).find(|row| row.text("variant").contains(variant));
        let gap = wrong.unwrap().number("tau") - ours.number("tau");
        assert!(gap.abs() > BOUND * ours.number("tau_error"), "{variant}: {gap}");
    }
}

#[test]
fn a_run_that_stays_on_one_rung_gives_no_reliable_prediction() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "cold.yaml",
        "version: 1
stages:
  weights: {kind: weights, model: {kind: ising, side: 12}, ladder: {beta: [0.2, 0.5], rungs: 8}, method: exact}
  cold: {kind: sample, weights: weights, kernel: fixed, start: coldest, steps: 10, iterations: 500, chains: 16}
  predicted: {kind: predict, samples: cold}",
    );
    assert!(
        sandbox
            .succeed(&["run", "cold.yaml", "--out", "out"])
            .err
            .contains("outside the sampled range")
    );
    let predictions = sandbox.table("out/cold/predicted/predictions");
    assert!(predictions.rows().len() > 0 && predictions.rows().all(|row| !row.flag("reliable")));
}
