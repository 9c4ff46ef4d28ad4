//! The command line: the one place where errors become sentences and exit statuses.

mod arguments;
mod data;
mod data_arguments;
mod energy;
mod init;
mod paper;
mod print;
mod progress;
mod reproduce;
mod run;
mod status;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use ladderlift_pipeline::{Failure, InputError, Pipeline, RunError};

use self::arguments::{Arguments, Command};

/// How the program ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Interrupted = 130,
}

/// Why a command could not do its work.
struct Stop(Status, String);

impl From<InputError> for Stop {
    fn from(error: InputError) -> Self {
        Self(Status::BadInput, error.to_string())
    }
}

impl From<RunError> for Stop {
    fn from(error: RunError) -> Self {
        let status = match error {
            RunError::Input(_) => Status::BadInput,
            RunError::Store(Failure::Interrupted) => Status::Interrupted,
            _ => Status::Failed,
        };
        Self(status, error.to_string())
    }
}

impl Stop {
    fn no_results(folder: &std::path::Path) -> Self {
        Self(Status::BadInput, format!("{}: there are no results here", folder.display()))
    }

    fn at(path: &std::path::Path) -> impl FnOnce(std::io::Error) -> Self {
        move |error| Self(Status::Failed, format!("{}: {error}", path.display()))
    }
}

/// Runs the `ladderlift` program on this process's arguments.
pub fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let outcome = match command {
        Command::Reproduce { targets, options } => reproduce::reproduce(&targets, &options, json),
        Command::Run { file, options } => run::run(&file, &options, json),
        Command::SlurmTask { file, ticket, task, options } => {
            run::slurm_task(&file, &ticket, task, &options)
        }
        Command::Status { folder } => status::status(&folder, json),
        Command::Verify { folder } => verify::verify(&folder, json),
        Command::Tau(options) => data::tau(&options, json),
        Command::Reweight(options) => data::reweight(&options, json),
        Command::Predict(options) => data::predict(&options, json),
        Command::Energy { system, positions } => energy::energy(&system, &positions, json),
        Command::Init { file } => init::init(&file),
        Command::Schema => {
            print::out(&Pipeline::schema());
            Ok(Status::Done)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ladderlift", &mut script);
            print::out(&String::from_utf8_lossy(&script));
            Ok(Status::Done)
        }
    };
    let status = outcome.unwrap_or_else(|Stop(status, cause)| {
        print::err(&format!("error: {cause}"));
        status
    });
    ExitCode::from(status as u8)
}
