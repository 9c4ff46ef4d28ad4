//! `predict` with the energy's memory, against tempering runs that it was not fitted to.

use ladderlift::autocorrelation::{Time, integrated_time};
use ladderlift::tempering::kernels::{Delta, Family};
use ladderlift::tempering::{Direction, Generator, Ladder, Position, Scratch};
use rand::{RngExt, SeedableRng};
use rand_distr::{Beta, Gamma, Poisson};
use serde_json::Value;

use crate::support::Sandbox;

/// The shapes of the Gamma laws of the potential and the kinetic energy.
const POTENTIAL: f64 = 800.0;
const KINETIC: f64 = 560.0;
/// The correlation of their sum from one iteration to the next.
const PERSISTENCE: f64 = 0.7;

/// A liquid under a Langevin thermostat. The sum of its energies relaxes, and is split afresh.
struct Liquid {
    potential: f64,
    kinetic: f64,
    rng: Generator,
}

impl Liquid {
    fn at(beta: f64, seed: u64) -> Self {
        let mut rng = Generator::seed_from_u64(seed);
        let [potential, kinetic] =
            [POTENTIAL, KINETIC].map(|shape| rng.sample(Gamma::new(shape, 1.0 / beta).unwrap()));
        Self { potential, kinetic, rng }
    }

    fn relax(&mut self, beta: f64, persistence: f64) {
        let scale = (1.0 - persistence) / beta;
        let kept = self
            .rng
            .sample(Poisson::new(persistence * (self.potential + self.kinetic) / scale).unwrap());
        let total = self.rng.sample(Gamma::new(POTENTIAL + KINETIC + kept, scale).unwrap());
        self.potential = total * self.rng.sample(Beta::new(POTENTIAL, KINETIC).unwrap());
        self.kinetic = total - self.potential;
    }
}

type Row = [f64; 3];

/// Runs at three temperatures that do not overlap, with so many rows for each iteration.
fn plain_runs(iterations: usize, rows_per_move: usize, seed: u64) -> Vec<Row> {
    let run = |(beta, own): (f64, u64)| {
        let mut liquid = Liquid::at(beta, 3 * seed + own);
        (0..iterations * rows_per_move).map(move |_| {
            liquid.relax(beta, libm::pow(PERSISTENCE, 1.0 / rows_per_move as f64));
            [beta, liquid.potential, liquid.kinetic]
        })
    };
    [0.5, 0.75, 1.0].into_iter().zip(0..).flat_map(run).collect()
}

fn tempering(kernel: &str, iterations: usize, seed: u64) -> Vec<Row> {
    let betas = Ladder::evenly_spaced(0.5, 1.0, 24);
    let weights = betas.iter().map(|&beta| POTENTIAL * libm::log(beta)).collect();
    let (ladder, kernel) = (
        Ladder::new(betas.clone(), weights).unwrap(),
        Family::named(kernel).unwrap().kernel(Delta::ONE),
    );
    let (mut position, mut scratch) = (Position::new(12, Direction::Up), Scratch::default());
    let mut liquid = Liquid::at(betas[12], seed);
    let iterate = |_| {
        let beta = betas[position.rung];
        liquid.relax(beta, PERSISTENCE);
        let row = [beta, liquid.potential, liquid.kinetic];
        position = kernel.draw(
            &mut ladder.given(liquid.potential, &mut scratch),
            position,
            &mut liquid.rng,
        );
        liquid.kinetic *= beta / betas[position.rung];
        row
    };
    (0..iterations).map(iterate).collect()
}

fn time_of(rows: &[Row], value: fn(&Row) -> f64) -> Time {
    integrated_time(&[&Vec::from_iter(rows.iter().map(value))]).unwrap()
}

fn with_file(header: &str, rows: &[Row]) -> Sandbox {
    let (sandbox, columns) = (Sandbox::new(), header.split(',').count());
    let line =
        |row: &Row| Vec::from_iter(row[..columns].iter().map(f64::to_string)).join(",") + "\n";
    sandbox.write("run.csv", format!("{header}\n{}", String::from_iter(rows.iter().map(line))));
    sandbox
}

fn predict(header: &str, rows: &[Row], flags: &[&str]) -> Value {
    with_file(header, rows).json(&[&["predict", "run.csv"], flags].concat())
}

fn number(object: &Value, key: &str) -> f64 {
    object[key].as_f64().unwrap_or(f64::NAN)
}

/// How many errors the `key` of a `row` lies from a `measured` time.
fn errors(row: &Value, key: &str, measured: &Time) -> f64 {
    (number(row, key) - measured.tau).abs()
        / libm::hypot(number(row, &format!("{key}_error")), measured.error)
}

#[test]
fn any_pilot_foretells_the_tempering_that_the_ideal_limit_misses() {
    let runs = ["mh", "imh", "imgs"].map(|kernel| tempering(kernel, 400_000, 1));
    let times = runs.map(|rows| (time_of(&rows, |row| row[0]), time_of(&rows, |row| row[1])));
    let twice = Vec::from_iter(tempering("mgs", 8000, 2).into_iter().flat_map(|row| [row; 2]));
    let pilots: [(_, _, &[&str]); 4] = [
        ("beta,energy,Kinetic En.", plain_runs(1000, 3, 1), &["--rows-per-move", "3"]),
        ("beta,energy", plain_runs(3000, 1, 2), &[]),
        ("beta,energy,kinetic_energy", tempering("gs", 8000, 3), &[]),
        ("beta,energy", twice, &[]),
    ];
    for (header, rows, flags) in pilots {
        let found = predict(
            header,
            &rows,
            &[flags, &["--rungs", "24", "--kernel", "mh,imh,imgs"]].concat(),
        );
        let rows = found["predictions"].as_array().unwrap();
        for (row, (beta, energy)) in rows.iter().zip(&times) {
            let near = errors(row, "expected_tau_beta", beta) < 4.0
                && errors(row, "expected_tau_energy", energy) < 4.0;
            let precise = number(row, "expected_tau_beta_error") < 0.1 * beta.tau;
            assert!(
                near && precise && row["expected_reliable"] == true,
                "{header}: {row} against {beta:?}: {}",
                found["warnings"]
            );
        }
        assert!(errors(&rows[2], "tau_beta", &times[2].0) > 8.0);
        let limit = if header.contains("inetic") { "thermostat" } else { "steps" };
        assert_eq!(found["recommendation"]["limited_by"], limit);
    }
}

#[test]
fn the_errors_of_short_pilots_are_their_scatter() {
    let exact = 1.0 + 2.0 * POTENTIAL / (POTENTIAL + KINETIC) * PERSISTENCE / (1.0 - PERSISTENCE);
    let square = |seed| {
        let found = predict(
            "beta,energy,kinetic",
            &plain_runs(150, 1, seed),
            &["--rungs", "2", "--kernel", "mh"],
        );
        ((number(&found["memory"][1], "tau") - exact) / number(&found["memory"][1], "tau_error"))
            .powi(2)
    };
    // The bounds are those of χ² with 16 degrees of freedom, at a chance of 10⁻³ each.
    let sum: f64 = (0..16).map(square).sum();
    assert!((3.9..39.3).contains(&sum), "{sum}");
}

#[test]
fn a_pilot_too_short_to_prove_a_memory_does_not_deny_it() {
    let rows = plain_runs(30, 1, 20).into_iter().map(|[beta, energy, _]| [beta, energy, f64::NAN]);
    let flags = ["--rungs", "2", "--kernel", "mh"];
    let found = predict("beta,energy,kinetic", &Vec::from_iter(rows), &flags);
    assert!(found["warnings"].to_string().contains("so it is left out"));
    assert!(number(&found["memory"][1], "tau") > 1.0, "{found}");
}

#[test]
fn runs_that_do_not_overlap_get_a_ladder_and_its_weights() {
    let rows = plain_runs(2000, 1, 4);
    for (size, flags) in [(1.0, &[][..]), (3.0, &["--size", "3"])] {
        let found = predict("beta,energy", &rows, &[flags, &["--kernel", "imgs"]].concat());
        let (weights, length) =
            (found["weights"].as_array().unwrap(), (size * POTENTIAL).sqrt() * libm::log(2.0));
        assert_eq!(found["recommendation"]["rungs"], weights.len());
        assert!((0.45 * length..2.2 * length).contains(&(weights.len() as f64)));
        for rung in weights {
            let exact = size * POTENTIAL * libm::log(number(rung, "beta") / 0.5);
            assert!(
                (number(rung, "weight") - exact).abs() <= 4.0 * number(rung, "error"),
                "{rung}"
            );
        }
        assert!(found["warnings"].to_string().contains("smooth"));
    }
}

#[test]
fn what_cannot_be_predicted_is_refused_with_its_cause() {
    let rows = plain_runs(200, 1, 21);
    let falling = Vec::from_iter(rows.iter().map(|row| [row[0], -row[1], row[2]]));
    for (rows, flag, code, cause) in [
        (&rows, "--rows-per-move=18446744073709551615", 0, "too few rows"),
        (&rows, "--size=0", 2, "must be a positive number"),
        (&rows, "--size=1e30", 2, "too large"),
        (&rows, "--kinetic=none", 2, "none"),
        (&falling, "--delta=1", 1, "no heat capacity fits"),
    ] {
        let command = ["predict", "run.csv", "--rungs", "2", "--kernel", "mh", flag];
        let ran = with_file("beta,energy", rows).run(&command);
        assert!(ran.code == Some(code) && ran.err.contains(cause), "{flag}: {}", ran.err);
    }
}

#[test]
fn a_slow_kernel_or_a_coarse_ladder_is_named_as_the_limit() {
    let rows = plain_runs(1000, 1, 5);
    for (kernel, rungs, limit) in [("mh", "100", "kernel"), ("imgs", "6", "ladder")] {
        let found = predict("beta,energy", &rows, &["--kernel", kernel, "--rungs", rungs]);
        assert_eq!(found["recommendation"]["limited_by"], limit);
        assert!(
            found["advice"].as_str().unwrap().starts_with(&format!("The {limit} limits the run"))
        );
    }
}

#[test]
fn a_pilot_that_the_model_does_not_describe_is_doubted() {
    let (flags, rows) = (["--kernel", "imgs", "--rungs", "24"], plain_runs(3000, 1, 6));
    let changed = |change: &dyn Fn(usize, Row) -> f64| {
        Vec::from_iter(
            rows.iter().enumerate().map(|(index, row)| [row[0], change(index, *row), row[2]]),
        )
    };
    let swing = |index: usize, [beta, energy, _]: Row| {
        (POTENTIAL
            + 0.3 * (beta * energy - POTENTIAL)
            + 1.35 * POTENTIAL.sqrt() * libm::sin(index as f64))
            / beta
    };
    let latent_heat = |_, [beta, energy, _]: Row| energy + if beta < 0.6 { 2000.0 } else { 0.0 };
    for (rows, cause) in [
        (changed(&swing), "does not fit the pilot"),
        (changed(&latent_heat), "no smooth heat capacity"),
    ] {
        let found = predict("beta,energy", &rows, &flags);
        assert!(found["warnings"].to_string().contains(cause), "{}", found["warnings"]);
        assert_eq!(found["recommendation"]["expected_reliable"], false);
    }

    let mut sorted = Vec::from_iter(
        tempering("gs", 4000, 7)
            .iter()
            .zip(0..)
            .map(|(row, step)| [row[0], row[1], f64::from(step)]),
    );
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let found = predict("beta,energy,step", &sorted, &flags);
    assert!(found["warnings"].to_string().contains("do not follow each other evenly"));
    assert!(
        found["recommendation"]["expected_tau_beta"].is_null()
            && found["recommendation"]["tau_beta"].is_f64()
    );
}

#[test]
fn the_stage_gives_the_total_energy_and_the_curves_too() {
    let sandbox = with_file("beta,energy,kinetic energy", &plain_runs(1000, 2, 8));
    sandbox.write(
        "own.yaml",
        "version: 1
stages:
  pilot: {kind: import, file: run.csv}
  it: {kind: predict, samples: pilot, kernel: imgs, rungs: 24, rows_per_move: 2}",
    );
    sandbox.succeed(&["run", "own.yaml", "--out", "."]);
    let run = tempering("imgs", 400_000, 9);
    let (expected, measured) =
        (sandbox.table("own/it/expected"), time_of(&run, |row| row[1] + row[2]));
    let total = expected.rows().find(|row| row.text("observable") == "total_energy").unwrap();
    let error = libm::hypot(total.number("tau_error"), measured.error);
    assert!((total.number("tau") - measured.tau).abs() < 4.0 * error && total.flag("reliable"));

    let (curves, variance) = (sandbox.table("own/it/acf"), time_of(&run, |row| row[0]).variance);
    let points = Vec::from_iter(curves.rows().filter(|row| row.text("observable") == "beta"));
    assert!(points.last().unwrap().number("lag") > 2.0 * measured.tau);
    for point in &points[1..] {
        let lag = point.number("lag") as usize;
        let squares = run.iter().zip(&run[lag..]).map(|(from, to)| (to[0] - from[0]).powi(2));
        let fall = 0.5 * squares.sum::<f64>() / (run.len() - lag) as f64 / variance;
        let error = libm::hypot(point.number("error"), fall * measured.error / measured.tau);
        assert!((1.0 - point.number("value") - fall).abs() < 4.0 * error, "lag {lag}");
    }
    assert_eq!(sandbox.table("own/it/weights").rows().len(), 24);
    let advice = sandbox.table("own/it/recommendation");
    assert!(advice.rows().next().unwrap().text("advice").starts_with("The thermostat"));
}
