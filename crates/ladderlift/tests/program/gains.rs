//! `predict` on slow observables, as a command and as a stage. The crate `prediction` holds its numbers to exact ones.

use ladderlift::tempering::Generator;
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};
use serde_json::Value;

use crate::support::Sandbox;

/// Plain runs of a switch in a small bath. It shows as `x`, and as an `angle` with one state across ±180°.
fn pilot(rows: usize, log_rate: fn(f64) -> f64) -> Sandbox {
    let (sandbox, mut rng) = (Sandbox::new(), Generator::seed_from_u64(1));
    let mut text = String::from("beta,energy,x,angle\n");
    for (beta, mut is_up) in
        [(0.5, true), (0.625, false), (0.75, true), (0.875, false), (1.0, true)]
    {
        for _ in 0..rows {
            if rng.random_bool(libm::exp(log_rate(beta))) {
                is_up = rng.random();
            }
            let energy = rng.sample(Gamma::new(20.0, 1.0 / beta).unwrap());
            let x = f64::from(is_up) + 0.1 * rng.sample::<f64, _>(StandardNormal);
            text += &format!(
                "{beta},{energy:.3},{x:.3},{:.1}\n",
                (120.0 * x + 240.0).rem_euclid(360.0) - 180.0
            );
        }
    }
    sandbox.write("pilot.csv", text);
    sandbox
}

fn predict(sandbox: &Sandbox, flags: &[&str]) -> Value {
    sandbox
        .json(&[&["predict", "pilot.csv", "--rungs", "8", "--kernel", "mh,imgs"], flags].concat())
}

fn number(row: &Value, key: &str) -> f64 {
    row[key].as_f64().unwrap()
}

#[test]
fn the_advice_is_to_temper_as_hot_as_the_pilot_if_the_rate_rises_with_heat() {
    let sandbox = pilot(20_000, |beta| 1.0 - 7.0 * beta);
    let found =
        predict(&sandbox, &["--observable", "x", "--hottest", "0.8,0.5", "--plot", "gain.svg"]);
    let advice = found["advice"].as_str().unwrap();
    assert!(
        advice.starts_with("Tempering pays for `x`: imgs on 8 rungs up to β = 0.5"),
        "{advice}"
    );
    assert!(advice.contains("An error of 0.01 needs about"), "{advice}");
    assert_eq!(found["predictions"].as_array().unwrap().len(), 4);
    assert_eq!(found["weights"][0]["beta"], 0.5);
    assert!(std::fs::read_to_string(sandbox.path("gain.svg")).unwrap().contains("hottest rung"));

    // An angle has the same states, though one of them lies across the ends of its turn.
    let angle = predict(&sandbox, &["--observable", "angle", "--period", "360"]);
    assert_eq!(angle["states"].as_array().unwrap().len(), 2);
    // A row between the cores hides a visit of one row, and the two sets of cores differ a little.
    let [of_x, of_angle] = [&found, &angle].map(|own| number(&own["states"][0], "crossings"));
    assert!((of_x - of_angle).abs() < of_x.sqrt());
    let [of_x, of_angle] = [&found, &angle].map(|own| &own["recommendation"]);
    assert!((number(of_x, "gain") - number(of_angle, "gain")).abs() < number(of_x, "gain_error"));
}

#[test]
fn the_advice_is_not_to_temper_if_the_rate_falls_with_heat() {
    let found = predict(
        &pilot(20_000, |beta| -10.0 + 7.0 * beta),
        &["--observable", "x", "--hottest", "0.7,0.5"],
    );
    let advice = found["advice"].as_str().unwrap();
    assert!(advice.starts_with("Tempering will not pay for `x`"), "{advice}");
    assert!(found["predictions"].as_array().unwrap().iter().all(|row| number(row, "gain") < 1.0));
}

#[test]
fn a_pilot_that_hardly_crosses_gives_a_bound_and_no_number() {
    let found = predict(&pilot(2000, |_| -9.0), &["--observable", "x"]);
    let row = &found["recommendation"];
    assert!(
        row["gain"].is_null()
            && row["expected_tau_observable"].is_null()
            && row["gain_reliable"] == false
    );
    assert!(number(row, "tau_observable_at_least") > 100.0, "{row}");
    assert!(found["advice"].as_str().unwrap().contains("crossed too seldom"));
}

#[test]
fn what_the_pilot_cannot_tell_is_refused() {
    let sandbox = pilot(200, |_| -2.0);
    for (flags, cause) in [
        (["--hottest", "0.4"], "to go hotter, run a hotter pilot"),
        (["--hottest", "1"], "must be hotter than the pilot's coldest"),
        (["--hottest", "0.6,0.6"], "is repeated"),
        (["--observable", "energy"], "name a slow variable"),
        (["--observable", "y"], "`y`"),
    ] {
        let ran = sandbox.run(&[&["predict", "pilot.csv"], &flags[..]].concat());
        assert!(ran.code != Some(0) && ran.err.contains(cause), "{}", ran.err);
    }
}

#[test]
fn the_stage_gives_the_commands_gains_from_one_pilot_or_two() {
    let sandbox = pilot(5000, |beta| 1.0 - 6.0 * beta);
    sandbox.write(
        "study.yaml",
        "version: 1
stages:
  pilot: {kind: import, file: pilot.csv}
  one: &one {kind: predict, samples: pilot, observables: x, hottest: [0.8, 0.5], rungs: 8, kernel: [mh, imgs]}
  two: {<<: *one, observables_from: pilot}
  drawn: {kind: figure, panels: {draw: {plot: gain, from: one}}}
",
    );
    sandbox.succeed(&["run", "study.yaml", "--out", "out"]);
    let command = predict(&sandbox, &["--observable", "x", "--hottest", "0.8,0.5"]);
    for stage in ["one", "two"] {
        let table = sandbox.table(&format!("out/study/{stage}/predictions"));
        assert_eq!(table.rows().len(), 4);
        for (own, other) in table.rows().zip(command["predictions"].as_array().unwrap()) {
            assert_eq!(
                (own.text("kernel"), own.number("hottest")),
                (other["kernel"].as_str().unwrap(), number(other, "hottest"))
            );
            assert!(
                (own.number("gain") - number(other, "gain")).abs() < 0.2 * own.number("gain_error")
            );
        }
    }
}
