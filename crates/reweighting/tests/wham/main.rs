//! WHAM against exact answers.

mod bad_input;
mod continuous;
mod coverage;
mod discrete;
mod doubts;
mod gamma;
mod invariance;

use ladderlift_reweighting::Estimate;

fn ladder(low: f64, high: f64, rungs: usize) -> Vec<f64> {
    let spacing = (high - low) / (rungs - 1) as f64;
    (0..rungs).map(|rung| low + spacing * rung as f64).collect()
}

#[track_caller]
fn assert_within_four_errors(estimate: Estimate, exact: f64) {
    assert!((estimate.value - exact).abs() <= 4.0 * estimate.error, "{estimate:?} against {exact}");
}
