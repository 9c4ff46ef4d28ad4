//! The corners of YAML.

use ladderlift_stages::yaml::{Node, parse_yaml};

fn parsed(text: &str) -> Node {
    parse_yaml("study.yaml".as_ref(), format!("version: 1\n{text}").as_bytes()).unwrap()
}

#[test]
fn an_alias_means_the_latest_anchor_of_its_name_and_scalars_stay_as_written() {
    let root = parsed(
        "anchors: [&n 3, &n 5, &other 9] # &n and *n mean nothing here.
\t# Nor does a tab before a comment.
1.10: {rungs: *n, method: !!str exact}
",
    );
    let stage = root.get("1.10").unwrap();
    assert_eq!(stage.at("rungs").parse::<u64>().unwrap(), 5);
    assert_eq!(stage.at("method").text().unwrap(), "exact");
}

#[test]
fn numbers_may_be_hexadecimal_or_octal_but_not_infinite() {
    for twelve in ["0xC", "0o14", "+12", "012"] {
        assert_eq!(parsed(&format!("rungs: {twelve}")).at("rungs").parse::<u64>().unwrap(), 12);
    }
    for value in [".inf", "-.Inf", ".NaN"] {
        let problem =
            parsed(&format!("barrier: {value}")).at("barrier").parse::<f64>().unwrap_err();
        assert!(problem.to_string().contains("a finite number"), "{problem}");
    }
}
