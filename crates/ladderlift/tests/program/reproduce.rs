//! `reproduce`, at the smallest scale.

use crate::support::Sandbox;

#[test]
fn one_thread_and_two_give_the_same_figures_and_tables() {
    let sandbox = Sandbox::new();
    for jobs in ["1", "2"] {
        sandbox.succeed(&["reproduce", "--scale", "smoke", "--jobs", jobs, "--out", jobs]);
    }
    assert!(sandbox.results("1") == sandbox.results("2"));

    let (claims, read) = (sandbox.table("1/claims"), |name: &str| {
        std::fs::read_to_string(sandbox.path(&format!("1/{name}"))).unwrap()
    });
    for (number, last_panel) in (1..).zip("llllcllb".chars()) {
        let (figure, stand_in) = (format!("fig{number}"), (5..=7).contains(&number));
        let svg = read(&format!("figures/{figure}.svg"));
        assert!(
            svg.contains(&format!("({last_panel})"))
                && svg.contains("smoke")
                && !svg.contains("no data"),
            "{figure}"
        );
        assert_eq!(svg.contains("stands in for"), stand_in, "{figure}");
        assert!(sandbox.path(&format!("1/figures/{figure}.png")).exists());
        let own: Vec<_> = claims.rows().filter(|row| row.text("figure") == figure).collect();
        assert!(
            !own.is_empty()
                && own.iter().all(|row| (row.text("verdict") == "untested") == stand_in),
            "{figure}"
        );
        assert_eq!(
            own.iter().any(|row| row.number("stand_in_value").is_finite()),
            stand_in,
            "{figure}"
        );
    }
    for claim in claims.rows() {
        assert_eq!(claim.text("verdict") == "inconclusive", !claim.text("decided_by").is_empty());
    }
    let first = claims.rows().find(|claim| claim.text("id") == "fig1-beta-mh-over-imgs").unwrap();
    assert!((first.number("predicted") * 1.058 / 415.9 - 1.0).abs() < 0.01);
    assert!(read("index.html") == std::fs::read_to_string(sandbox.path("2/index.html")).unwrap());
    assert_eq!(sandbox.table("1/tables/table1").rows().len(), 32);
    assert!(
        ["md", "tex"]
            .iter()
            .all(|form| read(&format!("tables/table1.{form}")).contains("stands in for"))
    );
}

#[test]
fn the_claims_of_figures_that_were_not_asked_for_are_untested() {
    let sandbox = Sandbox::new();
    sandbox.write("results/smoke/index.html", "mine");
    let ran = sandbox.succeed(&["reproduce", "fig1", "--scale", "smoke", "--json"]);
    let answer: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(answer["figures"].as_array().unwrap().len(), 1);
    for claim in answer["claims"].as_array().unwrap() {
        assert_eq!(claim["verdict"] == "untested", claim["figure"] != "fig1", "{claim}");
    }
    assert!(
        std::fs::read_to_string(sandbox.path("results/smoke/index.html"))
            .unwrap()
            .contains("fig1.svg")
    );
    assert_eq!(std::fs::read(sandbox.path("results/smoke/index.html.kept")).unwrap(), b"mine");

    sandbox.succeed(&["init"]);
    sandbox.succeed(&["run", "pipeline.yaml", "--scale", "smoke"]);
    sandbox.succeed(&["verify"]);
    for gathered in ["claims.parquet", "figures/fig1.png", "index.html"] {
        sandbox.write(&format!("results/smoke/{gathered}"), "changed");
        let ran = sandbox.run(&["verify"]);
        assert!(ran.code == Some(1) && ran.err.contains(gathered), "{}", ran.err);
    }
}
