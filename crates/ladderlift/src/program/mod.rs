//! The command line: the one place where errors become sentences and exit statuses.

mod arguments;
mod clean;
mod correlation_figure;
mod csv;
mod data;
mod data_arguments;
mod energy;
mod headlines;
mod init;
mod outcome;
mod paper;
mod picture;
mod predict;
mod print;
mod progress;
mod reproduce;
mod rows;
mod run;
mod show;
mod signals;
mod status;
mod stored;
mod study;
mod survey;
mod verify;
mod writer;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::outcome::{Status, Stop};
use crate::pipeline::Pipeline;

/// Runs the `ladderlift` program on this process's arguments.
pub fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let outcome = match command {
        Command::Reproduce { targets, options } => reproduce::reproduce(&targets, &options, json),
        Command::Run { file, options } => run::run(&file, &options, json),
        Command::SlurmTask { file, ticket, task, options } => {
            run::slurm_task(&file, &ticket, task, &options)
        }
        Command::Show(options) => show::show(&options, json),
        Command::Status { folder } => status::status(&folder, json),
        Command::Clean { folder, stage, yes } => clean::clean(&folder, &stage, yes, json),
        Command::Verify { folder } => verify::verify(&folder, json),
        Command::Tau(options) => data::tau(&options, json),
        Command::Reweight(options) => data::reweight(&options, json),
        Command::Predict(options) => predict::predict(&options, json),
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
        if status != Status::Done {
            print::err(&format!("error: {cause}"));
        }
        status
    });
    ExitCode::from(status as u8)
}
