//! `reproduce`, at the smallest scale.

use crate::support::Sandbox;

#[test]
fn one_thread_and_two_give_the_same_figures_and_tables() {
    let sandbox = Sandbox::new();
    let targets = ["fig1", "fig2", "fig3", "fig4", "fig8"];
    for jobs in ["1", "2"] {
        sandbox.succeed(
            &[&["reproduce", "--scale", "smoke", "--jobs", jobs, "--out", jobs], &targets[..]]
                .concat(),
        );
    }
    assert!(sandbox.results("1") == sandbox.results("2"));

    let claims = sandbox.table("1/claims");
    for target in targets {
        let svg =
            std::fs::read_to_string(sandbox.path(&format!("1/figures/{target}.svg"))).unwrap();
        assert!(
            svg.contains(if target == "fig8" { "(b)" } else { "(l)" })
                && svg.contains("smoke")
                && !svg.contains("no data")
        );
        assert!(sandbox.path(&format!("1/figures/{target}.png")).exists());
        let verdicts: Vec<_> = claims
            .rows()
            .filter(|row| row.text("figure") == target)
            .map(|row| row.text("verdict"))
            .collect();
        assert!(!verdicts.is_empty() && !verdicts.contains(&"untested"), "{target}: {verdicts:?}");
    }
}

#[test]
fn the_claims_of_figures_that_were_not_asked_for_are_untested() {
    let sandbox = Sandbox::new();
    let ran = sandbox.succeed(&["reproduce", "fig1", "--scale", "smoke", "--json"]);
    let answer: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(answer["figures"].as_array().unwrap().len(), 1);
    for claim in answer["claims"].as_array().unwrap() {
        assert_eq!(claim["verdict"] == "untested", claim["figure"] != "fig1", "{claim}");
    }
    assert!(sandbox.path("results/smoke/index.html").exists());
}
