//! The tutorial, followed as it is written.

use std::path::Path;
use std::process::Command;
use std::{env, fs, iter};

use crate::support::{Ran, Sandbox, packaged};

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Runs a script with the program on the path, and gives what it printed.
fn shell(sandbox: &Sandbox, script: &str) -> String {
    let program = Path::new(env!("CARGO_BIN_EXE_ladderlift")).parent().unwrap().to_owned();
    let others = env::var_os("PATH").unwrap();
    let path = env::join_paths(iter::once(program).chain(env::split_paths(&others))).unwrap();
    let mut command = Command::new("bash");
    command.args(["-e", "-o", "pipefail", "-c", script]).env("PATH", path);
    let ran = Ran::from(command.current_dir(sandbox.path("")).output().unwrap());
    assert_eq!(ran.code, Some(0), "{script}\n{}", ran.err);
    let mut warnings = ran.err.lines().filter(|line| line.contains("warning"));
    let is_of_the_trap = |line: &str| line.contains("fixed, K = 32: τ of x is unreliable");
    assert!(warnings.all(is_of_the_trap), "{script}\n{}", ran.err);
    ran.out
}

#[test]
fn the_tutorial_shows_what_its_commands_give() {
    let page = fs::read_to_string(packaged("../../docs/tutorial.md")).unwrap();
    let sandbox = Sandbox::new();
    let (mut printed, mut outputs) = (String::new(), 0);
    for (language, text) in blocks(&page) {
        if language == "sh" {
            printed = shell(&sandbox, text);
            continue;
        }
        // Any other block is a part of what the commands before it printed.
        for shown in text.lines() {
            let is_shown = |line: &str| line.split_whitespace().eq(shown.split_whitespace());
            assert!(printed.lines().any(is_shown), "no line `{shown}` in:\n{printed}");
        }
        outputs += 1;
    }
    assert_eq!(outputs, 5);

    let results = "results/quick/well";
    for file in
        [&format!("{results}/overview/figure.png"), &format!("{results}/index.html"), "mine.png"]
    {
        assert!(page.contains(&format!("`{file}`")) && sandbox.path(file).is_file(), "{file}");
    }

    // The particle stays in its valley without tempering, and visits both with it.
    let history = sandbox.json(&["show", &format!("{results}/paths/history")]);
    let furthest = |kernel: &str| {
        let rows = history["rows"].as_array().unwrap().iter();
        rows.filter(|row| row["kernel"] == kernel && row["observable"] == "x")
            .map(|row| row["value"].as_f64().unwrap())
            .reduce(f64::max)
            .unwrap()
    };
    assert!(furthest("fixed") < 0.0 && furthest("mh") > 1.0);
}
