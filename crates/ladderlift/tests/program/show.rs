//! `show`, and the numbers with which `run` ends.

use std::process::Stdio;

use ladderlift::pipeline::{Table, Value};

use crate::support::{Ran, Sandbox, files_below};

fn after_a_run() -> Sandbox {
    let sandbox = Sandbox::small();
    sandbox.rerun(&[]);
    sandbox
}

/// The cells of a line on screen, which two spaces or more keep apart.
fn cells(line: &str) -> Vec<&str> {
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

#[test]
fn every_listed_table_opens_with_each_error_beside_its_value() {
    let sandbox = after_a_run();
    sandbox.write("out/small/.work/hidden.parquet", "");
    let listed = sandbox.json(&["show", "out"]);
    let listed = listed["rows"].as_array().unwrap();
    assert!(listed.len() > 15);
    for entry in listed {
        let [path, columns] = ["table", "columns"].map(|key| entry[key].as_str().unwrap());
        let shown = sandbox.succeed(&["show", path.trim_end_matches(".parquet")]).out;
        let values = Vec::from_iter(columns.split(", ").filter(|name| !name.ends_with("error")));
        assert_eq!(cells(shown.lines().next().unwrap()), values, "{path}");
    }

    let shown = sandbox.succeed(&["show", "out/small/means/averages"]).out;
    let [header, first] = [0, 1].map(|line| cells(shown.lines().nth(line).unwrap()));
    let pair = first[header.iter().position(|name| *name == "value").unwrap()];
    let [value, error]: [f64; 2] =
        [0, 1].map(|side| pair.split(" ± ").nth(side).unwrap().parse().unwrap());
    let table = sandbox.table("out/small/means/averages");
    let row = table.rows().next().unwrap();
    assert!(
        (value - row.number("value")).abs().max((error - row.number("error")).abs()) < error / 10.0
    );
}

#[test]
fn csv_and_json_hold_every_row_of_every_part_exactly() {
    let sandbox = after_a_run();
    let path = "out/small/chains/samples.parquet/";
    let mut energies = Vec::new();
    let parts = files_below(&sandbox.path(path));
    for part in &parts {
        let table = ladderlift::pipeline::Table::read(part).unwrap();
        energies.extend(table.rows().map(|row| row.get("energy").unwrap()));
    }
    let csv = sandbox.succeed(&["show", path, "--csv"]).out;
    let mut records = csv.strip_prefix('\u{feff}').unwrap().split_terminator("\r\n");
    let at = records.next().unwrap().split(',').position(|name| name == "energy").unwrap();
    let read = records.map(|line| Value::Float(line.split(',').nth(at).unwrap().parse().unwrap()));
    assert_eq!(Vec::from_iter(read), energies);
    assert_eq!(sandbox.json(&["show", path])["rows"].as_array().unwrap().len(), energies.len());

    let cut = sandbox.succeed(&["show", "out/small/chains/samples/", "--rows", "3"]).out;
    assert_eq!(cut.lines().count(), 5);
    assert!(cut.contains(&format!("more rows and {} more parts; --rows N", parts.len() - 1)));
}

#[test]
fn users_text_is_never_a_formula_or_an_escape_code() {
    let sandbox = Sandbox::small();
    sandbox.edit("claims.yaml", "IMH is slower", r#""=1+β, \"so\"\e[2J\x9b""#);
    sandbox.rerun(&["--stage", "verdicts"]);
    let show = |flags: &[&str]| {
        let out = sandbox.succeed(&[&["show", "out/small/verdicts/claims"], flags].concat()).out;
        assert!(!out.contains(['\x1b', '\u{9b}']), "{out}");
        out
    };
    assert!(show(&[]).contains("=1+β, \"so\"\u{fffd}[2J\u{fffd}"));
    assert!(show(&["--json"]).contains(r#""=1+β, \"so\"\u001b[2J\u009b""#));
    let csv = show(&["--csv"]);
    assert!(csv.contains(",\"'=1+β, \"\"so\"\"\u{fffd}[2J\u{fffd}\",") && !csv.contains("NaN"));
}

#[test]
fn a_bad_path_or_a_damaged_part_is_named_once_it_is_needed() {
    let sandbox = after_a_run();
    let path = "out/small/chains/samples.parquet";
    sandbox.write(&format!("{path}/z.parquet"), "damaged");
    sandbox.write("empty/notes.txt", "");
    sandbox.succeed(&["show", "out"]);
    sandbox.succeed(&["show", path]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command(&["show", path, "--csv"]);
    let closed = Ran::from(command.stdout(Stdio::from(writer)).output().unwrap());
    assert_eq!((closed.code, closed.err.as_str()), (Some(0), ""));

    sandbox.write("out/small/times/tau.parquet", "damaged");
    for (path, named) in [
        (path, "z.parquet"),
        ("out", "tau.parquet"),
        ("nowhere", "nowhere"),
        ("empty", "empty: there are no tables"),
        ("small.yaml", "small.yaml: expected"),
    ] {
        let ran = sandbox.run(&["show", path, "--csv"]);
        assert!(ran.code == Some(2) && ran.err.contains(named), "{path}: {}", ran.err);
    }
}

#[test]
fn run_ends_with_the_main_numbers_of_the_chosen_stages() {
    let sandbox = Sandbox::small();
    sandbox.edit("small.yaml", "rungs: [3, 4]", "rungs: [3, 4, 5, 6]");
    let run = ["run", "small.yaml", "--out", "it's out"];
    let out = sandbox.succeed(&run).out;
    for stage in ["times", "growth", "means", "rates", "print", "verdicts"] {
        assert!(out.contains(&format!("\n\n{stage}: ")), "{stage}\n{out}");
    }
    let (_, times) = out.split_once("\n\ntimes: ").unwrap();
    let lines = Vec::from_iter(times.lines().skip(2).take(13));
    for (line, row) in lines[..12].iter().zip(sandbox.table("it's out/small/times/tau").rows()) {
        assert_eq!(line.ends_with("unreliable"), !row.flag("reliable"), "{line}");
    }
    #[cfg(unix)]
    assert_eq!(lines[12], r#"… 4 more rows: ladderlift show "it's out/small/times/tau" --rows 16"#);

    let out = sandbox.succeed(&[&run[..], &["--stage", "growth"]].concat()).out;
    assert!(out.contains("\ngrowth: ") && !out.contains("\ntimes: "), "{out}");
}

#[test]
fn a_number_for_which_the_paper_states_no_error_stands_alone() {
    let columns = [
        ("paper_value", [87.6, 4.0]),
        ("paper_error", [f64::NAN, 1.0]),
        ("value", [2.0, 3.0]),
        ("error", [f64::NAN, 1.0]),
    ];
    let table = Table::side_by_side(columns.map(|(name, own)| Table::column(name, own.into())));
    let sandbox = Sandbox::new();
    sandbox.write("claims.parquet", table.unwrap().encode().unwrap());
    let shown = sandbox.succeed(&["show", "claims"]).out;
    let rows = Vec::from_iter(shown.lines().skip(1).map(cells));
    assert_eq!(rows, [["87.6", "2 ± ?"], ["4.0 ± 1.0", "3.0 ± 1.0"]]);
}
