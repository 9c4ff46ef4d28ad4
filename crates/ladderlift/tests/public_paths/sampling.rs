//! The public items of `ladderlift-sampling` 0.1.0.

use std::fmt::{Debug, Display};
use std::ops::Range;
use std::time::Duration;

use ladderlift::sampling::{
    Case, Control, Error, Group, Job, Level, Measurement, Observer, ObserverError, Outcome,
    Recorder, Rows, Schedule, Seed, Start, Tally, Traffic, Unattended, run,
};
use ladderlift::tempering;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::has;

fn case_type() {
    implements!(Case: Send, Sync);
    fn fields(this: Case) {
        let _: String = this.name;
        let _: tempering::Ladder = this.ladder;
        let _: Box<dyn tempering::Kernel> = this.kernel;
    }
    fn new(
        name: impl Into<String>,
        ladder: tempering::Ladder,
        kernel: Box<dyn tempering::Kernel>,
    ) -> Case {
        Case::new(name, ladder, kernel)
    }
}

fn control_trait() {
    let _: &dyn Control = &Own;
    struct Own;
    impl Control for Own {}
    fn should_stop<T: Control>(this: &T) -> bool {
        T::should_stop(this)
    }
    fn advanced<T: Control>(this: &T, given: u64) {
        T::advanced(this, given)
    }
    fn save_every<T: Control>(this: &T) -> Duration {
        T::save_every(this)
    }
}

fn error_type() {
    implements!(Error: Debug, Display, From<Box<dyn std::error::Error + Sync + Send>>);
    implements!(Error: From<tempering::Fault>, Send, Sync, std::error::Error);
    fn variants(this: Error) {
        match this {
            Error::Chain { case, chain, step, cause } => {
                has::<(String, usize, u64, String)>((case, chain, step, cause))
            }
            Error::Engine(inner) => has::<tempering::Fault>(inner),
            Error::Observer(inner) => has::<ObserverError>(inner),
            _ => {}
        }
    }
}

fn group_type() {
    implements!(Group: Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync);
    let _: fn(
        &dyn tempering::Engine,
        Seed,
        Start,
        usize,
        Range<usize>,
        usize,
    ) -> Result<Group, tempering::Fault> = Group::start;
    let _: fn(&Group) -> Range<usize> = Group::chains;
    let _: fn(&Group) -> u64 = Group::done;
    let _: fn(&Group) -> &[tempering::Position] = Group::positions;
    let _: fn(&mut Group) = Group::restart;
    fn deal(
        engine: &dyn tempering::Engine,
        chains: usize,
    ) -> impl Iterator<Item = Range<usize>> + use<> {
        Group::deal(engine, chains)
    }
}

fn job_type() {
    fn fields<'a, O>(this: Job<'a, O>) {
        let _: &'a Case = this.case;
        let _: Group = this.group;
        let _: O = this.observer;
    }
    fn new<'a, O: Observer>(case: &'a Case, group: Group, observer: O) -> Job<'a, O> {
        Job::new(case, group, observer)
    }
}

fn level_type() {
    implements!(Level<'static>: Clone, Copy, Debug, Send, Sync);
    fn fields<'a>(this: Level<'a>) {
        let _: usize = this.block;
        let _: f64 = this.count;
        let _: &'a [f64] = this.sums;
    }
}

fn measurement_type() {
    implements!(Measurement<'static>: Clone, Copy, Send, Sync);
    fn fields<'a>(this: Measurement<'a>) {
        let _: u64 = this.iteration;
        let _: usize = this.first_chain;
        let _: &'a tempering::Ladder = this.ladder;
    }
    fn chains<'a>(
        this: &Measurement<'a>,
    ) -> impl Iterator<Item = (tempering::Position, &'a [f64])> + use<'a> {
        Measurement::chains(this)
    }
}

fn observer_trait() {
    let _: &dyn Observer = &Own;
    struct Own;
    impl Observer for Own {
        fn iteration(&mut self, _: Measurement<'_>) -> Result<(), ObserverError> {
            unimplemented!()
        }
    }
    fn iteration<T: Observer>(
        this: &mut T,
        measurement: Measurement<'_>,
    ) -> Result<(), ObserverError> {
        T::iteration(this, measurement)
    }
    fn step<T: Observer>(this: &mut T, given: Measurement<'_>) -> Result<(), ObserverError> {
        T::step(this, given)
    }
    fn frame<T: Observer>(this: &mut T, given: &[[f64; 3]]) {
        T::frame(this, given)
    }
    fn ladder<T: Observer>(this: &T) -> Option<&tempering::Ladder> {
        T::ladder(this)
    }
    fn save<T: Observer>(this: &mut T, given: &Group) -> Result<(), ObserverError> {
        T::save(this, given)
    }
}

fn outcome_type() {
    implements!(Outcome: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    fn variants(this: Outcome) {
        match this {
            Outcome::Finished | Outcome::Stopped => {}
        }
    }
}

fn recorder_type() {
    implements!(Recorder: Clone, Debug, DeserializeOwned, Send, Serialize, Sync);
    let _: fn(u64) -> Recorder = Recorder::new;
    let _: fn(&mut Recorder, Measurement<'_>) = Recorder::observe;
    let _: fn(&mut Recorder) -> Rows = Recorder::take;
}

fn rows_type() {
    implements!(Rows: Clone, Debug, Default, PartialEq, Send, Sync);
    fn fields(this: Rows) {
        let _: Vec<i64> = this.chain;
        let _: Vec<i64> = this.iteration;
        let _: Vec<i64> = this.rung;
        let _: Vec<i64> = this.direction;
        let _: Vec<Vec<f64>> = this.values;
    }
}

fn schedule_type() {
    implements!(Schedule: Clone, Copy, Debug, Send, Sync);
    let _: fn(u64, u64) -> Schedule = Schedule::new;
    let _: fn(Schedule, u64) -> Schedule = Schedule::equilibration;
    let _: fn(Schedule, u64) -> Schedule = Schedule::burn_in;
    let _: fn(Schedule, Option<u64>) -> Schedule = Schedule::measure_every;
    let _: fn(Schedule, Option<u64>) -> Schedule = Schedule::frame_every;
    let _: fn(Schedule, u64) -> Schedule = Schedule::cut_to;
    let _: fn(&Schedule) -> u64 = Schedule::length;
    let _: fn(&Schedule, u64) -> u64 = Schedule::observed;
}

fn seed_type() {
    implements!(Seed: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    let _: fn(u64) -> Seed = Seed::new;
    let _: fn(Seed, &str) -> Seed = Seed::child;
    let _: fn(Seed) -> tempering::Generator = Seed::generator;
}

fn start_type() {
    implements!(Start: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    let _ = [Start::Uniform, Start::Spread, Start::Coldest, Start::Hottest];
}

fn tally_type() {
    implements!(Tally: Clone, Debug, DeserializeOwned, Send, Serialize, Sync);
    let _: fn(usize, usize, f64) -> Tally = Tally::new;
    let _: fn(&Tally) -> usize = Tally::blocks;
    let _: fn(&mut Tally, Measurement<'_>) -> Result<(), ObserverError> = Tally::observe;
    fn visits(this: &Tally) -> impl Iterator<Item = (usize, usize, f64)> {
        Tally::visits(this)
    }
    fn levels(this: &Tally) -> impl Iterator<Item = Level<'_>> {
        Tally::levels(this)
    }
}

fn traffic_type() {
    implements!(Traffic: Clone, Debug, Default, DeserializeOwned, Send, Serialize, Sync);
    let _: fn(&mut Traffic, Measurement<'_>) = Traffic::observe;
    let _: fn(&Traffic) -> &[u64] = Traffic::visits;
    fn moves(this: &Traffic) -> impl Iterator<Item = u64> {
        Traffic::moves(this)
    }
    fn round_trips(this: &Traffic) -> impl Iterator<Item = f64> {
        Traffic::round_trips(this)
    }
}

fn unattended_type() {
    implements!(Unattended: Clone, Control, Copy, Debug, Send, Sync);
    let _: Unattended = Unattended;
}

fn free_items() {
    let _: fn(ObserverError) -> Box<dyn std::error::Error + Send + Sync> = |same| same;
    fn calls_run<O: Observer>(
        engine: &dyn tempering::Engine,
        schedule: &Schedule,
        jobs: &mut [Job<'_, O>],
        control: &dyn Control,
    ) -> Result<Outcome, Error> {
        run::<O>(engine, schedule, jobs, control)
    }
}
