//! `cargo xtask`: the `ladderlift` program, `bench` and `docs`.

mod docs;

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    match arguments.split_first() {
        Some((command, _)) if command == "bench" => bench(&arguments),
        Some((command, folder)) if command == "docs" => docs::run(folder.first()),
        _ => ladderlift::main(),
    }
}

/// The benchmarks time the program as `cargo install` builds it, and are no part of the first build.
fn bench(arguments: &[String]) -> ExitCode {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--release", "--package", "xtask", "--bin", "bench", "--"]).args(arguments);
    let status = cargo.status().expect("cargo has just started this program");
    ExitCode::from(status.code().unwrap_or(1) as u8)
}
