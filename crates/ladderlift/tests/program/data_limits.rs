//! The commands read pipes, refuse a file past a limit with its cause, and replace no file of the user's.

use std::io::Write;
use std::process::Stdio;

use crate::data_support::{assert_refused, input};
use crate::support::{Ran, Sandbox, gamma_rows};

/// A gzip file of so many `copies` of a `text`, each a stream of its own.
fn repeated(text: &str, copies: usize) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap().repeat(copies)
}

#[test]
fn a_file_past_the_limit_is_not_read_and_an_endless_line_ends() {
    let sandbox = Sandbox::new();
    // It is sparse, and takes no room.
    std::fs::File::create(sandbox.path("huge")).unwrap().set_len((8 << 30) + 1).unwrap();
    assert_refused(&sandbox, &["tau", "huge"], "larger than the limit of 8192 MiB");
    sandbox.write("own.yaml", "version: 1\nstages: {run: {kind: import, file: huge}}");
    assert_refused(&sandbox, &["run", "own.yaml"], "larger than the limit of 8192 MiB");
    sandbox.write("line", repeated(&"1".repeat(1 << 20), 9000));
    assert_refused(&sandbox, &["tau", "line"], "a line passes the limit of 4 MiB");
    sandbox.write("wide", repeated(&("1,".repeat(200_000) + "1\n"), 9000));
    assert_refused(&sandbox, &["tau", "wide"], "wide:1: it passes the limit of 100000 columns");
}

#[cfg(target_os = "linux")]
#[test]
fn rows_that_the_memory_cannot_hold_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("rows", repeated(&"1\n2\n".repeat(1 << 18), 8000));
    let mut command = std::process::Command::new("sh");
    command.args([
        "-c",
        "ulimit -v 1000000; exec \"$0\" tau \"$1\"",
        env!("CARGO_BIN_EXE_ladderlift"),
    ]);
    let output = command.arg(sandbox.path("rows")).env("RAYON_NUM_THREADS", "2").output().unwrap();
    let ran = Ran::from(output);
    assert!(ran.code == Some(2) && ran.err.contains("too little memory"), "{}", ran.err);
}

#[test]
fn a_plot_replaces_only_an_earlier_plot() {
    let (sandbox, [first, second]) = (Sandbox::new(), ["clean.csv", "angle.colvar"].map(input));
    for name in ["c.svg", "c.png", "c.pdf"] {
        let read = || std::fs::read(sandbox.path(name)).unwrap();
        sandbox.succeed(&["tau", &first, "--plot", name]);
        let earlier = read();
        sandbox.succeed(&["tau", &second, "--plot", name]);
        assert_ne!(read(), earlier);

        let mut edited = earlier;
        edited[100] ^= 1;
        for own in [edited, b"my figure".into()] {
            sandbox.write(name, &own);
            let ran = sandbox.run(&["tau", &first, "--plot", name]);
            assert!(ran.code == Some(1) && ran.err.contains("is there already"), "{}", ran.err);
            assert_eq!(read(), own);
        }
    }
}

#[test]
fn standard_input_is_read_like_a_file() {
    let sandbox = Sandbox::new();
    let rows = gamma_rows(10.0, &[1.0, 1.2], 400).into_iter();
    let text = "beta,energy\n".to_owned()
        + &String::from_iter(rows.map(|(beta, energy)| format!("{beta},{energy}\n")));
    sandbox.write("run.csv", &text);
    let mut command = sandbox.command(&["predict", "-", "--rungs", "3"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(&repeated(&text, 1)).unwrap();
    let piped = Ran::from(child.wait_with_output().unwrap());
    assert_eq!(piped.out, sandbox.succeed(&["predict", "run.csv", "--rungs", "3"]).out);
    assert!(piped.out.lines().last().unwrap().starts_with("Recommendation: "));
}
