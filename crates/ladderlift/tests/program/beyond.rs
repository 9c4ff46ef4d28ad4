//! Pipelines beyond the paper's: imports, a ladder in the field, learned weights, and the ranking.

use ladderlift::models::Ising;
use ladderlift::pipeline::Row;
use ladderlift::tempering::Model;

use crate::support::{Sandbox, gamma_rows, packaged};

fn assert_near(row: Row<'_>, value: &str, exact: f64) {
    let near = (row.number(value) - exact).abs() <= 4.0 * row.number("error") + 1e-9;
    assert!(near, "{:?} is not {exact}", Vec::from_iter(row.values()));
}

#[test]
fn an_imported_file_gets_every_analysis_and_a_report() {
    let sandbox = Sandbox::new();
    let betas =
        [300.0, 330.0, 360.0].map(|kelvin| 1.0 / (ladderlift::molecules::BOLTZMANN * kelvin));
    let mut rows = gamma_rows(30.0, &betas, 9000);
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let line = |&(beta, energy): &(f64, f64)| {
        format!(
            "{};{:.0};{};a\n",
            energy / 4.184,
            1.0 / (ladderlift::molecules::BOLTZMANN * beta),
            energy.sin()
        )
    };
    sandbox.write(
        "run.csv",
        format!("Energy;Temp;<b>Wiggle_{{1}};Note\n{}", rows.iter().map(line).collect::<String>()),
    );
    sandbox.write("own.yaml", "version: 1
stages:
  run: {kind: import, file: run.csv, unit: kcal/mol}
  means: {kind: averages, samples: run, kelvin: [310, 350]}
  along: {kind: profile, samples: run, kelvin: 300, coordinate: b_wiggle_1, bins: {from: -1, to: 1, count: 8}}
  predicted: {kind: predict, samples: run, rungs: [4, 8]}
  plain: {kind: import, file: run.csv, ladder: false, where: {temp: 330}}
  times: {kind: autocorrelation, samples: plain}
");
    sandbox.succeed(&["run", "own.yaml", "--out", "."]);
    let means = sandbox.table("own/means/averages");
    let energies = Vec::from_iter(means.rows().filter(|row| row.text("observable") == "energy"));
    assert!(energies.len() == 2 && means.rows().all(|row| row.flag("reliable")));
    energies.into_iter().for_each(|row| assert_near(row, "value", 30.0 / row.number("beta")));
    let alone = sandbox.json(&["tau", "run.csv", "--column", "energy", "--where", "temp=330"]);
    assert_eq!(alone["tau"], sandbox.table("own/times/tau").rows().next().unwrap().number("tau"));
    let page = std::fs::read_to_string(sandbox.path("own/index.html")).unwrap();
    assert!(
        page.contains("run (import)")
            && page.contains("times (autocorrelation)")
            && !page.contains("<b>Wiggle")
    );
    sandbox.succeed(&["verify", "own"]);

    sandbox.edit("run.csv", ";360;", ";oops;");
    assert!(sandbox.run(&["run", "own.yaml"]).err.contains("run.csv:2: column `Temp`: `oops`"));
    sandbox.edit("run.csv", ";oops;", ";330;");
    assert!(sandbox.run(&["status", "own"]).out.contains("stale"));
}

#[test]
fn a_ladder_in_the_field_gives_the_weights_and_averages_of_enumeration() {
    let lattice = Ising::new(4).unwrap();
    let states = (0..1 << 16)
        .map(|bits| Vec::from_iter((0..16).map(|site| (bits >> site & 1) as i8 * 2 - 1)));
    let states = Vec::from_iter(
        states.map(|spins| (lattice.energy(&spins), f64::from(spins.iter().sum::<i8>()))),
    );
    let sum = |field: f64, power: i32| -> f64 {
        states
            .iter()
            .map(|(bonds, moment)| {
                (moment / 16.0).powi(power) * (0.4 * (field * moment - bonds)).exp()
            })
            .sum()
    };
    let free_energy = |field: f64| (sum(-0.2, 0) / sum(field, 0)).ln();
    for method in ["sams", "wang-landau"] {
        let sandbox = Sandbox::new();
        sandbox
            .write("field.yaml", std::fs::read(packaged("pipelines/examples/field.yaml")).unwrap());
        sandbox.edit("field.yaml", "side: 8", "side: 4");
        sandbox.edit("field.yaml", "wang-landau", method);
        sandbox.succeed(&["run", "field.yaml", "--out", "."]);
        for row in sandbox.table("field/weights/weights").rows() {
            assert!(row.flag("converged"));
            assert_near(row, "weight", free_energy(row.number("field")));
        }
        let (averages, mut compared) = (sandbox.table("field/response/averages"), 0);
        for row in averages.rows() {
            let field = row.number("field");
            match row.text("observable") {
                "magnetisation" => assert_near(row, "value", sum(field, 1) / sum(field, 0)),
                "free_energy" => assert_near(row, "value", free_energy(field)),
                _ => continue,
            }
            compared += 1;
        }
        assert_eq!(compared, 44);
        let marked = sandbox.run(&["tau", "field/weights/samples.parquet", "--column", "field"]);
        assert!(
            marked.err.contains("every row was taken while the weights still moved"),
            "{}",
            marked.err
        );
    }
}

#[test]
fn the_further_kernels_have_their_predicted_times_and_are_ranked() {
    let sandbox = Sandbox::new();
    sandbox.write("more.yaml", "version: 1
anchors: [&run {kind: sample, weights: weights, steps: 20, iterations: 30000, chains: 16, burn_in: 500}]
stages:
  weights: {kind: weights, model: {kind: double-well, barrier: 4, step: 0.1}, ladder: {beta: [0.2, 1], rungs: 6}, method: exact}
  a: {<<: *run, kernel: [mirror, suwa-todo, barker]}
  b: {<<: *run, kernel: [imh, imgs], delta: 0.7, flip: sh1}
  a-times: {kind: autocorrelation, samples: a}
  b-times: {kind: autocorrelation, samples: b}
  a-predicted: {kind: predict, samples: a}
  b-predicted: {kind: predict, samples: a, kernel: [imh, imgs], delta: 0.7, flip: sh1}
  a-gap: {kind: comparison, predictions: a-predicted, times: a-times}
  b-gap: {kind: comparison, predictions: b-predicted, times: b-times}
  ranking: {kind: ranking, models: [{name: well, times: [a-times, b-times], slow: x}]}
");
    sandbox.succeed(&["run", "more.yaml", "--out", "."]);
    for (stage, count) in [("a", 9), ("b", 6)] {
        let gaps = sandbox.table(&format!("more/{stage}-gap/comparison"));
        assert_eq!(gaps.rows().len(), count);
        for row in gaps.rows() {
            assert!(
                row.flag("reliable") && row.number("deviation").abs() < 4.0,
                "{:?}",
                Vec::from_iter(row.values())
            );
        }
    }
    let ranking = sandbox.table("more/ranking/ranking");
    let costs = Vec::from_iter(ranking.rows().map(|row| row.number("steps_per_sample")));
    assert!(costs.is_sorted(), "{costs:?}");
    let mut ranks =
        Vec::from_iter(ranking.rows().map(|row| (row.text("label"), row.number("tau_beta_rank"))));
    ranks.sort_by(|a, b| a.1.total_cmp(&b.1));
    assert_eq!((ranks[0], ranks[4]), (("MIRROR", 1.0), ("BARKER", 5.0)));

    sandbox.edit("more.yaml", "predictions: b-predicted", "predictions: a-predicted");
    assert!(sandbox.run(&["run", "more.yaml"]).err.contains("another `flip`"));
    sandbox.succeed(&["run", &packaged("pipelines/beyond.yaml"), "--dry-run"]);
}
