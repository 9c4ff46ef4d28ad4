//! The public items of `ladderlift-weights` 0.1.0.

use std::fmt::Debug;

use ladderlift::weights::{AdaptingSample, OnTheFly, ParkPande, Round, Scheme, Settings};
use ladderlift::{sampling, tempering};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn adapting_sample_type() {
    implements!(AdaptingSample: Clone, Copy, Debug, DeserializeOwned, PartialEq, Send, Serialize);
    implements!(AdaptingSample: Sync);
    fn fields(this: AdaptingSample) {
        let _: usize = this.chain;
        let _: u64 = this.iteration;
        let _: usize = this.rung;
        let _: f64 = this.energy;
        let _: f64 = this.gain;
    }
}

fn on_the_fly_type() {
    implements!(OnTheFly: Clone, Debug, DeserializeOwned, Send, Serialize, Sync);
    let _: fn(
        &dyn tempering::Engine,
        Vec<f64>,
        Scheme,
        Settings,
        sampling::Seed,
    ) -> Result<OnTheFly, sampling::Error> = OnTheFly::new;
    let _: fn(&OnTheFly) -> &[Round] = OnTheFly::rounds;
    let _: fn(&OnTheFly) -> bool = OnTheFly::converged;
    let _: fn(
        &mut OnTheFly,
        &dyn tempering::Engine,
        &dyn sampling::Control,
    ) -> Result<sampling::Outcome, sampling::Error> = OnTheFly::run;
    fn samples(this: &OnTheFly) -> impl Iterator<Item = &AdaptingSample> {
        OnTheFly::samples(this)
    }
}

fn park_pande_type() {
    implements!(ParkPande: Clone, Debug, DeserializeOwned, Send, Serialize, Sync);
    let _: fn(
        &dyn tempering::Engine,
        Vec<f64>,
        Settings,
        sampling::Seed,
    ) -> Result<ParkPande, sampling::Error> = ParkPande::new;
    let _: fn(&ParkPande) -> &[Round] = ParkPande::rounds;
    let _: fn(&ParkPande) -> bool = ParkPande::converged;
    let _: fn(
        &mut ParkPande,
        &dyn tempering::Engine,
        &dyn sampling::Control,
    ) -> Result<sampling::Outcome, sampling::Error> = ParkPande::run;
}

fn round_type() {
    implements!(Round: Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync);
    let _: fn(&Round) -> f64 = Round::unevenness;
    let _: fn(&Round) -> f64 = Round::largest_error;
    fn fields(this: Round) {
        let _: u64 = this.iterations;
        let _: Vec<f64> = this.weights;
        let _: Option<Vec<f64>> = this.errors;
        let _: Option<Vec<f64>> = this.occupancy;
    }
}

fn scheme_type() {
    implements!(Scheme: Clone, Copy, Debug, DeserializeOwned, Eq, PartialEq, Send, Serialize, Sync);
    let _ = [Scheme::Sams, Scheme::WangLandau];
}

fn settings_type() {
    implements!(Settings: Clone, Debug, Default, DeserializeOwned, PartialEq, Send, Serialize);
    implements!(Settings: Sync);
    fn fields(this: Settings) {
        let _: usize = this.chains;
        let _: u64 = this.steps;
        let _: u64 = this.pilot_steps;
        let _: u64 = this.iterations;
        let _: usize = this.rounds;
        let _: f64 = this.tolerance;
    }
}
