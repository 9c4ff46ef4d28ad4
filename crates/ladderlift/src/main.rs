//! The `ladderlift` program.

fn main() -> std::process::ExitCode {
    ladderlift::main()
}
