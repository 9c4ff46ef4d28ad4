//! `reproduce`, at the smallest scale.

use ladderlift::pipeline::Row;

use crate::support::Sandbox;

#[test]
fn one_thread_and_two_give_the_same_figures_and_tables() {
    let sandbox = Sandbox::new();
    for jobs in ["1", "2"] {
        let ran =
            sandbox.succeed(&["reproduce", "--scale", "smoke", "--jobs", jobs, "--out", jobs]);
        let [first, last] =
            ["double-well/fig1/figure.png", "ala5/fig7/figure.png"].map(|own| ran.err.find(own));
        assert!(first.is_some() && first < last && !ran.err.contains("warning"), "{}", ran.err);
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
            !own.is_empty() && own.iter().all(|row| (row.text("evidence") != "run") == stand_in),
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
        assert_eq!(claim.text("verdict") == "untested", claim.text("evidence") == "none");
        assert_eq!(claim.text("verdict") == "untested", claim.text("cost").contains("0.15 ms"));
    }
    for figure in ["fig6-water", "fig7-water"] {
        let svg = read(&format!("figures/{figure}.svg"));
        assert!(svg.contains("IMGS (model)") && !svg.contains("no data"), "{figure}");
        assert!(svg.contains("(c–d) Predicted by a calibrated model"), "{figure}");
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
fn the_pilots_alone_give_66_verdicts_by_the_first_model() {
    let sandbox = Sandbox::new();
    let said = sandbox.succeed(&["reproduce", "model"]).out;
    assert!(!sandbox.path("results/quick/ala5/weights").exists());

    let claims = sandbox.table("results/quick/claims");
    let with = |evidence| claims.rows().filter(move |row| row.text("evidence") == evidence);
    assert_eq!(["run", "calibrated model", "none"].map(|own| with(own).count()), [0, 66, 68]);
    let numbers = claims.rows().filter(|row| row.number("value").is_finite()).count();
    let differing = claims.rows().filter(|row| row.text("verdict") == "differs").count();
    assert!(
        numbers >= 34 && said.matches("(calibrated model)").count() == differing.min(12),
        "{said}"
    );
    assert!(said.lines().count() < 25 && said.ends_with("index.html\n"), "{said}");
    let expected = sandbox.table("results/quick/ala5/model-times/expected");
    let tau = |kernel| {
        let fits = |row: &Row<'_>| {
            (row.text("kernel"), row.number("rungs"), row.text("observable"))
                == (kernel, 512.0, "total_energy")
        };
        expected.rows().find(fits).unwrap().number("tau")
    };
    let value = |id| claims.rows().find(|row| row.text("id") == id).unwrap().number("value");
    assert_eq!(value("table1-512-imh-energy"), tau("imh"));
    assert_eq!(value("table1-512-imgs-energy-speedup"), tau("mh") / tau("imgs"));

    let models = sandbox.table("results/quick/tables/table1-model");
    assert_eq!(models.rows().len(), 56 * 6);
    for row in models.rows().filter(|row| row.number("value").is_finite()) {
        // The last model differs from the first only in its angles.
        let is_shared = row.text("model") == "other angles"
            && !["phi", "psi"].iter().any(|own| row.text("id").contains(own));
        assert_eq!(row.flag("decides") || is_shared, row.number("value") == value(row.text("id")));
    }
    for file in ["tables/table1-model.md", "tables/table1-model.tex", "index.html"] {
        let text = std::fs::read_to_string(sandbox.path(&format!("results/quick/{file}"))).unwrap();
        assert!(
            text.contains("by a calibrated model, not measured") && text.contains("heavy atoms")
        );
    }
}

#[test]
fn a_model_that_cannot_judge_is_refused_at_its_line() {
    let sandbox = Sandbox::small();
    let stages = "stages:
  guess: {kind: predict, samples: chains, kernel: [imh, imgs], delta: 0.5}
  judged: {kind: claims, file: claims.yaml, model: {in_place_of: times, from: guess}}
";
    sandbox.edit("small.yaml", "stages:\n", stages);
    sandbox.edit("claims.yaml", "kernel: imh}", "kernel: imh, observable: beta}");
    sandbox.succeed(&["run", "small.yaml", "--dry-run"]);
    let good = std::fs::read_to_string(sandbox.path("small.yaml")).unwrap();
    let line = 1 + good.lines().position(|line| line.contains("judged")).unwrap();
    for (right, wrong, cause) in [
        ("in_place_of: times", "in_place_of: tims", "no claim is about a τ"),
        ("from: guess}", "from: times}", "one of the kind `predict` is needed"),
        ("from: guess}", "from: guess, beside: [{from: guess}]}", "two models are called"),
        ("from: guess}", "from: guess}, stand_in: toy", "a stage of their own"),
    ] {
        sandbox.write("small.yaml", good.replace(right, wrong));
        let ran = sandbox.run(&["run", "small.yaml"]);
        let placed = ran.err.contains(&format!("small.yaml:{line}"));
        assert!(ran.code == Some(2) && placed && ran.err.contains(cause), "{}", ran.err);
    }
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
