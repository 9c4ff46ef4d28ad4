//! `predict` where its reduced model is at its limits: across a transition, and on thinned rows.

use crate::support::Sandbox;

/// A `pilot` and real runs of a `model` at Γ = 1, and how their expected and measured times agree.
fn study(model: &str, betas: &str, pilot: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let file = format!(
        "version: 1
stages:
  w: {{kind: weights, model: {{kind: {model}}}, ladder: {{beta: {betas}, rungs: 16}}, method: exact}}
  pilot: {{kind: sample, weights: w, steps: 1, chains: 16, iterations: 4000, {pilot}}}
  predicted: {{kind: predict, samples: pilot, kernel: [mh, imgs]}}
  run: {{kind: sample, weights: w, kernel: imgs, steps: 1, chains: 64, iterations: 20000, record_every: 4}}
  times: {{kind: autocorrelation, samples: run, observables: [beta, energy]}}
  agreement: {{kind: comparison, predictions: predicted, times: times, expected: true}}"
    );
    sandbox.write("study.yaml", file);
    sandbox
}

#[test]
fn the_error_of_an_expected_time_holds_the_models_misfit_and_only_where_there_is_one() {
    for (model, betas, has_transition) in [
        ("ising, side: 25", "[0.33, 0.5]", true),
        ("gaussian-mixture, width: 0.5, distance: 2", "[0.3, 1]", true),
        ("ising, side: 25", "[0.2, 0.33]", false),
    ] {
        let sandbox = study(model, betas, "kernel: mgs");
        let said = sandbox.succeed(&["run", "study.yaml", "--out", "out"]).err;
        let agreement = sandbox.table("out/study/agreement/comparison");
        assert_eq!(agreement.rows().len(), 2);
        for row in agreement.rows() {
            let [tau, own_error, expected, error] =
                ["tau", "tau_error", "predicted", "predicted_error"].map(|name| row.number(name));
            let found =
                format!("{model}: {expected:.1} ± {error:.1} for {tau:.1} ± {own_error:.1}");
            println!("{found}");
            assert!((tau - expected).abs() < 3.0 * error.hypot(own_error), "{found}");
            assert!(has_transition || error < 0.06 * tau, "{found}");
        }
        assert_eq!(said.contains("as across a transition"), has_transition, "{said}");
        // An uncertain time is no reason to advise a kernel that is far slower.
        let best = sandbox.table("out/study/predicted/recommendation");
        assert_eq!(best.rows().next().unwrap().text("kernel"), "imgs");
    }
}

#[test]
fn a_file_that_lacks_some_rung_moves_gives_no_expected_time() {
    for (kernel, every) in
        [("mh", 1), ("mirror", 1), ("imgs", 2), ("gs", 10), ("mh", 5), ("imh", 3)]
    {
        let sandbox = study("ising, side: 16", "[0.2, 0.35]", &format!("kernel: {kernel}"));
        sandbox.succeed(&["run", "study.yaml", "--out", "out", "--stage", "pilot"]);
        let mut file = String::from("chain,beta,energy\n");
        for part in sandbox.parts("out/study/pilot/samples") {
            for row in part.rows().filter(|row| row.number("iteration") % f64::from(every) == 0.0) {
                let [chain, beta, energy] =
                    ["chain", "beta", "energy"].map(|name| row.number(name));
                file += &format!("{chain},{beta},{energy}\n");
            }
        }
        sandbox.write("pilot.csv", file);
        let found = sandbox.json(&["predict", "pilot.csv", "--kernel", "imgs", "--rungs", "4"]);
        let (row, said) = (&found["predictions"][0], found["warnings"].to_string());
        assert!(row["tau_beta"].is_f64());
        assert_eq!(row["expected_tau_beta"].is_null(), every > 1, "{kernel}, {every}: {said}");
        assert_eq!(said.contains("record a row at every rung move"), every > 1, "{said}");
    }
}
