//! Bad pipeline files. Each file in `tests/bad` ends with the message that it must produce.

use std::fs;

use ladderlift::pipeline::{Pipeline, Runner, Scale};
use ladderlift::tempering::Generator;
use rand::{RngExt, SeedableRng};

use crate::support::{SMALL, Sandbox, files_below, packaged};

#[test]
fn each_bad_file_gives_its_message_and_starts_no_work() {
    let files = files_below(packaged("tests/bad").as_ref());
    assert!(files.len() > 30);
    for file in files {
        let (sandbox, text) = (Sandbox::new(), fs::read_to_string(&file).unwrap());
        sandbox.write("bad.yaml", &text);
        let ran = sandbox.run(&["run", "bad.yaml"]);
        let expected = text.lines().last().unwrap().strip_prefix("# ").unwrap();
        assert!(
            ran.code == Some(2) && ran.err.starts_with(&format!("error: bad.yaml:{expected}")),
            "{}: {}",
            file.display(),
            ran.err
        );
        assert!(!sandbox.path("results").exists());
    }
}

#[test]
fn a_file_that_is_missing_huge_or_not_text_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("huge.yaml", "#".repeat(2 << 20));
    sandbox.write("empty.yaml", "# nothing\n");
    sandbox.write("binary.yaml", b"PAR1\x15\x00\x15");
    sandbox.write("latin.yaml", b"version: 1\nstages: {gr\xf6\xdfe: 1}");
    for (name, cause) in [
        ("absent", "cannot read"),
        ("huge", "limit of 1 MiB"),
        ("empty", "is empty"),
        ("binary", "not a text file"),
        ("latin", ":2: this line is not valid UTF-8"),
    ] {
        let ran = sandbox.run(&["run", &format!("{name}.yaml")]);
        assert!(
            ran.code == Some(2) && ran.err.contains(name) && ran.err.contains(cause),
            "{}",
            ran.err
        );
    }
}

#[test]
fn no_mutation_of_a_valid_file_panics() {
    const WORDS: &[&str] = &[
        "0",
        "1",
        "2",
        "-1",
        "1e-300",
        "1e300",
        "1e12",
        "65536",
        ".nan",
        "~",
        "[]",
        "{}",
        "[",
        "]",
        "{",
        "}",
        ",",
        ": ",
        "\n",
        "\t",
        "&a ",
        "*a",
        "<<",
        "'",
        "\"",
        "é",
        "../x",
        "chains",
        "walk",
        "times",
        "beta",
        "x",
        "fixed",
        "{quick: 2}",
        "!!x ",
        "---\n",
        "? ",
        "|",
    ];
    let (sandbox, mut rng) = (Sandbox::small(), Generator::seed_from_u64(1));
    let (mut refused, mut run) = (0, 0);
    let valid = Pipeline::load(&sandbox.path("small.yaml"), Scale::Quick).unwrap();
    let stages = Runner::new(sandbox.path("out")).survey(&valid).unwrap().stages;
    let cheap = 2.0 * stages.iter().map(|stage| stage.seconds).sum::<f64>();
    for _ in 0..3000 {
        let mut pieces: Vec<&str> = SMALL
            .split_inclusive([' ', '\n'])
            .flat_map(|word| {
                <[&str; 2]>::from(
                    word.split_at(word.trim_end_matches([' ', '\n', ',', ':', '}', ']']).len()),
                )
            })
            .collect();
        for _ in 0..rng.random_range(1..3) {
            let (at, other) =
                (rng.random_range(0..pieces.len()), rng.random_range(0..pieces.len()));
            pieces[at] = [WORDS[other % WORDS.len()], WORDS[other % 8], pieces[other], ""]
                [rng.random_range(0..4usize)];
        }
        sandbox.write("small.yaml", pieces.concat());
        match Pipeline::load(&sandbox.path("small.yaml"), Scale::Quick) {
            Err(error) => {
                assert!(error.line.is_some(), "{error}");
                refused += 1;
            }
            Ok(pipeline) => {
                // Mutants that are valid and cheap are run too. Their stages may fail, but not panic.
                let runner = Runner { jobs: 1, ..Runner::new(sandbox.path("out")) };
                let stages = runner.survey(&pipeline).unwrap().stages;
                let left: Vec<_> = stages.iter().filter(|stage| !stage.state.is_whole()).collect();
                if run < 60
                    && !left.is_empty()
                    && left.iter().map(|stage| stage.seconds).sum::<f64>() < cheap
                {
                    runner.run(&pipeline).unwrap();
                    run += 1;
                }
            }
        }
    }
    assert!(refused > 1000 && run > 20, "{refused} refused, {run} run");
}
