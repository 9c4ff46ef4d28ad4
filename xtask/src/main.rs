//! `cargo xtask`: the `ladderlift` program, and `bench`.

mod bench;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    match arguments.split_first() {
        Some((command, names)) if command == "bench" => bench::run(names),
        Some((command, sizes)) if command == bench::estimators::SOLVE => {
            bench::estimators::solve(sizes);
            ExitCode::SUCCESS
        }
        _ => ladderlift::main(),
    }
}
