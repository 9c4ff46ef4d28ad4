//! Where a plain sequential sweep has closed cycles: on small sides, and at β = 0.

use crate::support::Sandbox;

#[test]
fn small_and_hot_lattices_have_their_exact_energy_and_specific_heat() {
    let sandbox = Sandbox::new();
    // One chain of side 8 runs along the diagonals, and 32 run one a bit.
    sandbox.write(
        "small.yaml",
        "version: 1
stages:
  w: {kind: weights, model: {kind: ising, side: [2, 3, 4, 5, 6]}, ladder: {beta: [0.2, 0.6]}}
  s: {kind: sample, weights: w}
  tiny: {kind: averages, samples: s, beta: [0.2, 0.4]}
  from-zero: {kind: weights, model: {kind: ising, side: [4, 8]}, ladder: {beta: [0, 0.3], rungs: 8}, method: exact}
  many: {kind: sample, weights: from-zero, kernel: [mirror, fixed], start: hottest, iterations: 2000}
  one: {kind: sample, weights: from-zero, kernel: [mirror, fixed], start: hottest, chains: 1, iterations: 50000}
  hot-many: {kind: averages, samples: many, beta: [0]}
  hot-one: {kind: averages, samples: one, beta: [0]}",
    );
    sandbox.succeed(&["run", "small.yaml", "--out", "out"]);
    for (stage, count) in [("tiny", 20), ("hot-many", 4), ("hot-one", 4)] {
        let averages = sandbox.table(&format!("out/small/{stage}/averages"));
        let is_known =
            |name: &str| name == "energy" || (stage == "tiny" && name == "specific_heat");
        let rows = Vec::from_iter(averages.rows().filter(|row| is_known(row.text("observable"))));
        assert_eq!(rows.len(), count);
        for row in rows {
            let [side, beta, found, error, exact] =
                ["side", "beta", "value", "error", "exact"].map(|column| row.number(column));
            let said = format!("{stage}, side {side} at {beta}: {found} ± {error}, for {exact}");
            assert!((found - exact).abs() < 4.0 * error, "{said}");
        }
    }
}
