//! The public items of `ladderlift` 0.1.0.

use std::fmt::{Debug, Display};
use std::panic::UnwindSafe;
use std::process::ExitCode;

use ladderlift::{
    Experiment, ExperimentError, Samples, autocorrelation, main, reweighting, sampling, tempering,
};

use crate::has;

fn experiment_type() {
    implements!(Experiment: Send, Sync);
    let _: fn(Experiment, Box<dyn tempering::Kernel>) -> Experiment = Experiment::kernel;
    let _: fn(Experiment, u64) -> Experiment = Experiment::steps;
    let _: fn(Experiment, u64) -> Experiment = Experiment::iterations;
    let _: fn(Experiment, usize) -> Experiment = Experiment::chains;
    let _: fn(Experiment, u64) -> Experiment = Experiment::seed;
    let _: fn(Experiment, &dyn tempering::Engine) -> Result<Samples, ExperimentError> =
        Experiment::run;
    fn new(betas: impl IntoIterator<Item = f64>) -> Experiment {
        Experiment::new(betas)
    }
}

fn experiment_error_type() {
    implements!(ExperimentError: Debug, Display, From<autocorrelation::Error>);
    implements!(ExperimentError: From<reweighting::Error>, From<sampling::Error>);
    implements!(ExperimentError: From<tempering::LadderError>, Send, Sync, std::error::Error);
    fn variants(this: ExperimentError) {
        match this {
            ExperimentError::Ladder(inner) => has::<tempering::LadderError>(inner),
            ExperimentError::Sampling(inner) => has::<sampling::Error>(inner),
            ExperimentError::Autocorrelation(inner) => has::<autocorrelation::Error>(inner),
            ExperimentError::Reweighting(inner) => has::<reweighting::Error>(inner),
            ExperimentError::Unsupported(inner) => has::<reweighting::Doubt>(inner),
            ExperimentError::UnknownObservable(inner) => has::<String>(inner),
            _ => {}
        }
    }
}

fn samples_type() {
    implements!(Samples: Clone, Debug, Send, Sync, UnwindSafe);
    let _: fn(&Samples) -> &tempering::Ladder = Samples::ladder;
    let _: for<'s> fn(&'s Samples, &str) -> Result<Vec<&'s [f64]>, ExperimentError> =
        Samples::series;
    let _: fn(&Samples, &str) -> Result<autocorrelation::Time, ExperimentError> = Samples::tau;
    let _: fn(&Samples, f64) -> Result<reweighting::Estimate, ExperimentError> =
        Samples::free_energy;
    let _: fn(&Samples, &str, f64) -> Result<reweighting::Estimate, ExperimentError> =
        Samples::average;
    let _: fn(&Samples) -> Vec<String> = Samples::doubts;
}

fn free_items() {
    let _: fn() -> ExitCode = main;
}
