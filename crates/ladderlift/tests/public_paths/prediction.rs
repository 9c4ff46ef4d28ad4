//! The public items of `ladderlift-prediction` 0.1.0.

use std::fmt::{Debug, Display};

use ladderlift::prediction::{Dynamics, Error, Times, Walk};
use ladderlift::tempering;

use crate::has;

fn dynamics_type() {
    implements!(Dynamics: Clone, Debug, Send, Sync);
    let _: usize = Dynamics::MOST_RUNGS;
    let _: fn(&[(f64, f64)], &[f64]) -> Result<Dynamics, Error> = Dynamics::ideal;
    let _: fn(&Dynamics, &dyn tempering::Kernel) -> Result<Times, Error> = Dynamics::times;
    fn with_weight_errors(
        this: Dynamics,
        excess: impl Fn(usize) -> f64,
    ) -> Result<Dynamics, Error> {
        Dynamics::with_weight_errors(this, excess)
    }
}

fn error_type() {
    implements!(Error: Clone, Debug, Display, From<tempering::LadderError>, PartialEq, Send, Sync);
    implements!(Error: std::error::Error);
    let _ = [Error::BadDensity, Error::Stuck];
    fn variants(this: Error) {
        match this {
            Error::Ladder(inner) => has::<tempering::LadderError>(inner),
            Error::TooLarge(inner) => has::<&'static str>(inner),
            _ => {}
        }
    }
}

fn times_type() {
    implements!(Times: Clone, Copy, Debug, PartialEq, Send, Sync);
    fn fields(this: Times) {
        let _: f64 = this.beta;
        let _: f64 = this.energy;
        let _: Option<f64> = this.coordinate;
    }
}

fn walk_type() {
    implements!(Walk: Clone, Debug, Send, Sync);
    let _: fn(&Walk, &[f64], u64) -> Result<Dynamics, Error> = Walk::dynamics;
    fn new(
        potential: impl Fn(f64) -> f64,
        step: f64,
        extent: f64,
        spacing: f64,
    ) -> Result<Walk, Error> {
        Walk::new(potential, step, extent, spacing)
    }
}
