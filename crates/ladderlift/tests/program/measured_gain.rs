//! The measured cost of an effective sample, the gain over a plain run, and sweeps of the hottest rung.

use ladderlift::pipeline::{Row, Table};

use crate::support::Sandbox;

const WELL: &str = "version: 1
stages:
  weights: {kind: weights, model: {kind: double-well, barrier: 4}, ladder: {beta: 1, hottest: [0.9, 0.2], rungs: 6}, method: exact}
  chains: &chains {kind: sample, weights: weights, kernel: [fixed, imgs], start: coldest, steps: 50, iterations: 20000, chains: 32}
  times: {kind: autocorrelation, samples: chains, observables: [beta, x]}
  means: {kind: averages, samples: chains, beta: [0.95, 1]}
  other: {<<: *chains, kernel: mirror}
  shape: {kind: profile, samples: other, beta: 1, coordinate: x, bins: {from: -1.5, to: 1.5, count: 6}, plain: means}
  order: {kind: ranking, models: {name: well, times: times, slow: x}}
";

fn of_x<'t>(table: &'t Table, kernel: &str, hottest: f64) -> Row<'t> {
    let fits = |row: &Row<'_>| {
        (row.text("kernel"), row.number("hottest"), row.text("observable"))
            == (kernel, hottest, "x")
    };
    table.rows().find(fits).unwrap()
}

#[test]
fn a_hotter_ladder_gains_more_and_the_gain_is_the_ratio_of_the_squared_errors() {
    let sandbox = Sandbox::new();
    sandbox.write("small.yaml", WELL);
    sandbox.succeed(&["run", "small.yaml", "--out", "out"]);
    let [costs, times, averages, weights, profiled] =
        ["means/efficiency", "times/tau", "means/averages", "weights/weights", "shape/efficiency"]
            .map(|name| sandbox.table(&format!("out/small/{name}")));
    let first_rungs = weights.rows().filter(|row| row.number("rung") == 0.0);
    assert!(
        first_rungs.map(|row| [row.number("hottest"), row.number("beta")]).eq([[0.9; 2], [0.2; 2]])
    );

    let (plain, tau) = (of_x(&costs, "fixed", 0.2), of_x(&times, "fixed", 0.2));
    assert!(plain.flag("plain") && plain.flag("reliable") && plain.number("gain").is_nan());
    assert!((plain.number("steps_per_sample") / (50.0 * tau.number("tau")) - 1.0).abs() < 1e-6);

    let gain = |row: Row<'_>| (row.number("gain"), row.number("gain_error"));
    let [cool, hot] = [0.9, 0.2].map(|hottest| gain(of_x(&costs, "imgs", hottest)));
    assert!(hot.0 - cool.0 > 4.0 * hot.1.hypot(cool.1), "{cool:?} {hot:?}");
    let error = |kernel| {
        let fits = |row: &Row<'_>| row.text("kernel") == kernel && row.text("observable") == "x";
        averages.rows().filter(fits).last().unwrap().number("error")
    };
    // The logarithm of a ratio of two variances, each from 32 chains, has this standard error.
    let spread = (4.0f64 / 31.0).sqrt();
    assert!((hot.0 / (error("fixed") / error("imgs")).powi(2)).ln().abs() < 4.0 * spread);

    let by_profile = gain(of_x(&profiled, "mirror", 0.2));
    assert!(by_profile.0 - 1.0 > 4.0 * by_profile.1, "{by_profile:?}");
    let ranking = sandbox.table("out/small/order/ranking");
    let best = ranking.rows().next().unwrap();
    assert_eq!(best.text("label"), "IMGS, hottest = 0.2");
    assert!((best.number("gain") / hot.0 - 1.0).abs() < 1e-6);
}

#[test]
fn a_plain_run_that_has_not_mixed_gives_no_gain() {
    let sandbox = Sandbox::new();
    sandbox.write("small.yaml", WELL.replace("barrier: 4", "barrier: 20").replace("20000", "2000"));
    let ran = sandbox.succeed(&["run", "small.yaml", "--out", "out", "--stage", "shape"]);
    assert!(ran.err.contains("`means` has no plain run that has mixed"), "{}", ran.err);
    let costs = sandbox.table("out/small/means/efficiency");
    assert!(of_x(&costs, "imgs", 0.2).number("gain").is_nan());
}

#[test]
fn a_wrong_hottest_rung_or_plain_run_is_refused_with_its_cause() {
    for (right, wrong, cause) in [
        ("[0.9, 0.2]", "[2, 0.2]", ":3: hottest: 2 is not hotter than the cold end, 1"),
        ("[0.9, 0.2]", "[0.2, 0.2]", ":3: hottest: 0.2 is repeated"),
        ("beta: 1, hottest", "beta: [0.5, 1], hottest", "`beta` gives the cold end alone"),
        ("[fixed, imgs]", "imgs", ":8: plain: `means` has no plain run"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("small.yaml", WELL.replace(right, wrong));
        let ran = sandbox.run(&["run", "small.yaml", "--dry-run"]);
        assert!(ran.code == Some(2) && ran.err.contains(cause), "{wrong}: {}", ran.err);
    }
}

#[test]
fn each_crossing_is_counted_on_the_rung_where_it_happens() {
    // x changes sides every 100 rows, always in a hot row.
    let row = |row: usize| {
        let side = if (row / 100).is_multiple_of(2) { -1.0 } else { 1.0 };
        let x = side + 0.002 * (row * 37 % 100) as f64;
        format!("{},{},{x}\n", 1 + row % 2, (row * 7 % 13) as f64 / 6.0)
    };
    let sandbox = Sandbox::new();
    sandbox.write("own.csv", format!("beta,energy,x\n{}", String::from_iter((0..4000).map(row))));
    let stages =
        "own: {kind: import, file: own.csv}\n  times: {kind: autocorrelation, samples: own}";
    sandbox.write("small.yaml", format!("version: 1\nstages:\n  {stages}\n"));
    sandbox.succeed(&["run", "small.yaml", "--out", "out"]);
    let table = sandbox.table("out/small/times/crossings");
    let found = table
        .rows()
        .map(|row| ["beta", "states", "crossings", "iterations"].map(|name| row.number(name)));
    assert_eq!(Vec::from_iter(found), [[1.0, 2.0, 39.0, 2000.0], [2.0, 2.0, 0.0, 2000.0]]);
    let page = std::fs::read_to_string(sandbox.path("out/small/index.html")).unwrap();
    assert!(page.contains("The crossings on each rung"));
}
