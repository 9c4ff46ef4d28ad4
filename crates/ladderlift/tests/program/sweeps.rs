//! Sweeps over Γ and over a model's numbers, and geometric ladders.

use ladderlift::models::Ising;
use ladderlift::pipeline::{Row, Table, Value};

use crate::support::{Sandbox, files_below};

const SWEEP: &str = "version: 1
stages:
  weights: {kind: weights, model: {kind: ising, side: [8, 10, 12]}, ladder: {beta: [0.2, 0.36], rungs: 6}, method: exact}
  run: {kind: sample, weights: weights, kernel: [mh, imgs], steps: [2, 8], iterations: [3000, 1500], burn_in: 200, chains: 16}
  times: {kind: autocorrelation, samples: run, observables: [beta, energy]}
  growth: {kind: scaling, times: times, against: side}
  means: {kind: averages, samples: run, beta: {from: 0.2, to: 0.35, count: 4}}
  predicted: {kind: predict, samples: run, kernel: [mh, imgs]}
  agreement: {kind: comparison, predictions: predicted, times: times}
  speedups: {kind: table, times: times, reference: mh}
  order: {kind: ranking, models: {name: lattice, times: times, slow: energy}}
  picture:
    kind: figure
    panels:
      - draw: {plot: tau, from: times, fit: growth, predicted: predicted, against: side, observable: beta, where: {steps: 8}}
      - draw: {plot: gap, from: agreement, observable: beta}
  judged: {kind: claims, file: claims.yaml, predictions: predicted}
";

const CLAIMS: &str = "version: 1
figure: picture
claims:
  - {id: larger, place: here, says: slower, greater: true, of: {from: times, observable: beta, kernel: imgs, where: {side: 12, steps: 8}}, to: {where: {side: 8}}}
  - {id: power, place: here, says: grows, exponent: 1, of: {from: growth, observable: beta, kernel: imgs, where: {steps: 8}}}
";

fn sweep() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("small.yaml", SWEEP);
    sandbox.write("claims.yaml", CLAIMS);
    sandbox
}

fn only<'t>(table: &'t Table, fits: impl Fn(&Row<'t>) -> bool) -> Row<'t> {
    let found: Vec<Row<'t>> = table.rows().filter(fits).collect();
    assert_eq!(found.len(), 1);
    found[0]
}

#[test]
fn each_swept_key_is_a_column_and_each_case_has_its_own_model() {
    let sandbox = sweep();
    sandbox.succeed(&["run", "small.yaml", "--out", "out"]);
    let names = |table: &str| {
        sandbox.table(&format!("out/small/{table}")).names().collect::<Vec<_>>().join(" ")
    };
    assert!(names("weights/weights").starts_with("rungs side rung beta"));
    assert!(names("times/tau").starts_with("kernel delta rungs side steps observable"));
    assert!(names("growth/exponents").starts_with("kernel delta rungs steps observable z"));
    assert!(names("predicted/predictions").starts_with("kernel delta rungs side hottest tau_beta"));
    let part =
        Table::read(&files_below(&sandbox.path("out/small/run/samples.parquet"))[0]).unwrap();
    assert_eq!(part.rows().next().unwrap().get("side"), Some(Value::Integer(10)));

    let means = sandbox.table("out/small/means/averages");
    let energies: Vec<_> = means.rows().filter(|row| row.text("observable") == "energy").collect();
    assert_eq!(energies.len(), 3 * 2 * 2 * 4);
    for row in energies {
        let (side, beta) = (row.number("side"), row.number("beta"));
        let exact = Ising::new(side as usize).unwrap().energy_density(beta) * side * side;
        assert!([0.2, 0.25, 0.3, 0.35].contains(&beta));
        assert!((row.number("value") - exact).abs() < 5.0 * row.number("error"), "{side} {beta}");
    }
    sandbox.succeed(&["verify", "out"]);
}

#[test]
fn fits_and_claims_follow_a_swept_key() {
    let sandbox = sweep();
    sandbox.succeed(&["run", "small.yaml", "--out", "out", "--stage", "judged"]);
    let chosen = |row: &Row<'_>| {
        (row.text("kernel"), row.text("observable"), row.number("steps")) == ("imgs", "beta", 8.0)
    };
    let times = sandbox.table("out/small/times/tau");
    let tau = |side| only(&times, |row| chosen(row) && row.number("side") == side);
    let points = [8.0, 10.0, 12.0]
        .map(|side| (side, tau(side).number("tau"), tau(side).number("tau_error")));
    let fit = ladderlift::autocorrelation::fit_power_law(&points).unwrap();
    assert_eq!(
        only(&sandbox.table("out/small/growth/exponents"), chosen).number("z"),
        fit.exponent
    );

    let claims = sandbox.table("out/small/judged/claims");
    let [larger, power] = ["larger", "power"].map(|id| only(&claims, |row| row.text("id") == id));
    assert!((larger.number("value") - points[2].1 / points[0].1).abs() < 1e-12);
    assert_eq!((larger.text("verdict"), power.number("value")), ("agrees", fit.exponent));
    assert!(larger.number("predicted") > 1.0 && power.number("predicted") > 0.0);
}

#[test]
fn a_sweep_gives_the_samples_of_the_stages_that_it_replaces() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "small.yaml",
        "version: 1
stages:
  weights: {kind: weights, model: {kind: double-well}, ladder: {beta: [0.1, 1], rungs: 4}, method: exact}
  run: &run {kind: sample, weights: weights, kernel: imh, steps: [3, 7], iterations: [50, 80], burn_in: [5, 0], chains: 1}
  run-3: {<<: *run, steps: 3, iterations: 50, burn_in: 5}
  run-7: {<<: *run, steps: 7, iterations: 80, burn_in: 0}
",
    );
    sandbox.rerun(&[]);
    let positions = |stage: &str| -> Vec<Vec<f64>> {
        let parts = files_below(&sandbox.path(&format!("out/small/{stage}/samples.parquet")));
        parts
            .iter()
            .map(|part| Table::read(part).unwrap().rows().map(|row| row.number("x")).collect())
            .collect()
    };
    assert_eq!(positions("run"), [positions("run-3"), positions("run-7")].concat());
    assert_eq!(positions("run").iter().map(Vec::len).collect::<Vec<_>>(), [50, 80]);
}

#[test]
fn a_value_that_is_added_leaves_the_other_cases_as_they_were() {
    let sandbox = sweep();
    assert_eq!(sandbox.rerun(&["--stage", "times"]), ["weights", "run", "times"]);
    let old = sandbox.table("out/small/times/tau");
    sandbox.edit("small.yaml", "[8, 10, 12]", "[6, 8, 10, 12]");
    sandbox.rerun(&["--stage", "times"]);
    let new = sandbox.table("out/small/times/tau");
    let cells = |table: &Table| {
        let rows = table.rows().filter(|row| row.number("side") > 6.0);
        Vec::from_iter(rows.map(|row| format!("{:?}", Vec::from_iter(row.values()))))
    };
    assert_eq!((cells(&new), new.rows().len()), (cells(&old), old.rows().len() / 3 * 4));
}

#[test]
fn a_swept_beta_stands_beside_a_ladder_in_the_field() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "small.yaml",
        "version: 1
stages:
  weights: {kind: weights, model: {kind: ising-field, side: 4, beta: [0.1, 0.3]}, ladder: {field: [-1, 1], rungs: 4}, method: sams, iterations: 100, rounds: 2}
  run: {kind: sample, weights: weights, kernel: imgs, steps: 2, iterations: 300, chains: 16}
  means: {kind: averages, samples: run, field: 0.5}
",
    );
    let ran = sandbox.succeed(&["run", "small.yaml", "--out", "out"]);
    assert!(!ran.err.contains("no report"), "{}", ran.err);
    let means = sandbox.table("out/small/means/averages");
    let at = |beta| {
        only(&means, |row| row.text("observable") == "magnetisation" && row.number("beta") == beta)
    };
    assert_eq!(at(0.1).number("field"), 0.5);
    assert!(at(0.3).number("value") > at(0.1).number("value") + 5.0 * at(0.3).number("error"));
}

#[test]
fn a_geometric_ladder_keeps_the_ratio_between_neighbours() {
    let sandbox = Sandbox::new();
    let ladder = "ladder: {beta: [0.1, 1.6], rungs: 5, spacing: geometric}";
    sandbox.write(
        "small.yaml",
        format!("version: 1\nstages:\n  w: {{kind: weights, model: {{kind: double-well}}, {ladder}, method: exact}}"),
    );
    sandbox.rerun(&[]);
    let weights = sandbox.table("out/small/w/weights");
    assert_eq!(weights.rows().len(), 5);
    for (row, beta) in weights.rows().zip([0.1, 0.2, 0.4, 0.8, 1.6]) {
        assert!((row.number("beta") - beta).abs() < 1e-14);
    }
}

#[test]
fn a_profile_is_the_same_whether_or_not_the_averages_solved_first() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "small.yaml",
        "version: 1
stages:
  weights: {kind: weights, model: {kind: double-well, barrier: [2, 3]}, ladder: {beta: [0.1, 1], rungs: 4}, method: exact}
  run: {kind: sample, weights: weights, kernel: imgs, steps: 10, iterations: 500, chains: 16}
  means: {kind: averages, samples: run, beta: 1}
  along: {kind: profile, samples: run, beta: 1, coordinate: x, bins: {from: -2, to: 2, count: 8}}
",
    );
    assert_eq!(sandbox.rerun(&["--stage", "along"]), ["weights", "run", "along"]);
    assert_eq!(sandbox.rerun(&[]), ["means"]);
    sandbox.assert_as_if_fresh();
}

#[test]
fn an_axis_that_cannot_be_drawn_is_refused() {
    for (from, to, code, cause) in [
        ("plot: gap,", "plot: gap, against: side,", 2, "small.yaml:16: against: only `tau`"),
        (
            "predicted, against: side",
            "predicted, against: steps",
            1,
            "is not fitted against `steps`",
        ),
    ] {
        let sandbox = sweep();
        sandbox.edit("small.yaml", from, to);
        let ran = sandbox.run(&["run", "small.yaml", "--stage", "picture"]);
        assert!(ran.code == Some(code) && ran.err.contains(cause), "{}", ran.err);
    }
}
