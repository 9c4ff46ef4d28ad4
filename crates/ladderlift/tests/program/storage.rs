//! `storage` and `every` make tables smaller, and leave the analyses as they were.

use crate::support::{Sandbox, files_below};

const RUN: &[&str] = &["run", "p.yaml", "--out", "out"];

fn sandbox(model: &str, storage: &str, keys: &str, analysis: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let pipeline = format!(
        "version: 1
stages:
  weights: {{kind: weights, model: {model}, ladder: {{beta: [0.2, 0.5], rungs: 5}}, method: exact}}
  chains: {{kind: sample, weights: weights, chains: 8, iterations: 20000, storage: {storage}, {keys}}}
  times: {{kind: autocorrelation, samples: chains}}
  {analysis}"
    );
    sandbox.write("p.yaml", pipeline);
    sandbox
}

fn bytes(sandbox: &Sandbox) -> u64 {
    let parts = files_below(&sandbox.path("out/p/chains/samples.parquet"));
    parts.iter().map(|path| path.metadata().unwrap().len()).sum()
}

#[test]
fn lean_samples_give_exactly_the_same_tables() {
    let analysis = "means: {kind: averages, samples: chains, beta: [0.3]}";
    for model in ["{kind: ising, side: 7}", "{kind: double-well}"] {
        let both = ["full", "lean"].map(|storage| sandbox(model, storage, "steps: 2", analysis));
        both.iter().for_each(|sandbox| drop(sandbox.succeed(RUN)));
        let [full, lean] = &both;
        assert!((bytes(lean) as f64) < 0.6 * bytes(full) as f64, "{model}");
        for table in ["out/p/times/tau", "out/p/times/acf", "out/p/means/averages"] {
            assert!(full.table(table) == lean.table(table), "{model}: {table}");
        }
    }
}

#[test]
fn rounding_moves_no_time_by_a_tenth_of_its_error() {
    let keys = "steps: 100, record_every: 2";
    let both = ["full", "coarse"].map(|storage| sandbox("{kind: double-well}", storage, keys, ""));
    both.iter().for_each(|sandbox| drop(sandbox.succeed(RUN)));
    assert!(3 * bytes(&both[1]) < bytes(&both[0]));
    let [full, coarse] = both.each_ref().map(|sandbox| sandbox.table("out/p/times/tau"));
    assert_eq!(coarse.rows().len(), 3);
    for (exact, rounded) in full.rows().zip(coarse.rows()) {
        let gap = (rounded.number("tau") - exact.number("tau")).abs();
        assert!(gap > 0.0 && gap < 0.1 * exact.number("tau_error") && rounded.flag("reliable"));
    }
}

#[test]
fn digits_that_are_too_few_for_an_analysis_are_pointed_out() {
    let analysis = "means: {kind: averages, samples: chains, beta: [0.3]}";
    let refused = sandbox("{kind: double-well}", "coarse", "steps: 2", analysis).run(RUN);
    assert!(refused.code == Some(2) && refused.err.contains("use `lean`"), "{}", refused.err);

    // The energy of a large, cold lattice varies by under 1%.
    let keys = "kernel: fixed, start: coldest, steps: 1, record_every: 20, burn_in: 500";
    let large = sandbox("{kind: ising, side: 100}", "lean", keys, "");
    large.edit("p.yaml", "iterations: 20000", "iterations: 2000");
    assert!(large.succeed(RUN).err.contains("τ of energy is unreliable: its spread is too small"));
}

#[test]
fn a_thinned_history_keeps_every_nth_row_of_each_observable() {
    let history = "kind: history, samples: chains, observables: [x, beta], iterations: 20";
    let analyses = format!("whole: {{{history}}}\n  thin: {{{history}, every: 4}}");
    let sandbox = sandbox("{kind: double-well}", "full", "steps: 2, record_every: 2", &analyses);
    sandbox.succeed(RUN);
    let [whole, thin] = ["whole", "thin"].map(|stage| {
        let table = sandbox.table(&format!("out/p/{stage}/history"));
        Vec::from_iter(table.rows().map(|row| Vec::from_iter(row.values())))
    });
    assert_eq!(thin, [0, 4, 8, 10, 14, 18].map(|row| whole[row].clone()));
}
