//! `cargo xtask`: the `ladderlift` program, `bench` and `docs`.

mod bench;
mod docs;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    match arguments.split_first() {
        Some((command, names)) if command == "bench" => bench::run(names),
        Some((command, folder)) if command == "docs" => docs::run(folder.first()),
        Some((command, sizes)) if command == bench::estimators::SOLVE => {
            bench::estimators::solve(sizes);
            ExitCode::SUCCESS
        }
        _ => ladderlift::main(),
    }
}
