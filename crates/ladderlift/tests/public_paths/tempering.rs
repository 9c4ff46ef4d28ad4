//! The public items of `ladderlift-tempering` 0.1.0.

use std::fmt::{Debug, Display};

use ladderlift::tempering::{
    Batch, Chain, Conditional, Direction, Engine, Fault, Generator, InstructionSet, Kernel, Ladder,
    LadderError, Model, Origin, Packing, Position, Row, Sample, Scalar, Scratch, Snapshot, kernels,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::has;

fn batch_trait() {
    let _: &dyn Batch = &Own;
    struct Own;
    impl Batch for Own {
        fn advance(&mut self, _: &[f64], _: u64) -> Result<(), Fault> {
            unimplemented!()
        }
        fn measure(&mut self, _: &mut [f64]) -> Result<(), Fault> {
            unimplemented!()
        }
        fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
            unimplemented!()
        }
    }
    fn advance<T: Batch>(this: &mut T, betas: &[f64], steps: u64) -> Result<(), Fault> {
        T::advance(this, betas, steps)
    }
    fn measure<T: Batch>(this: &mut T, values: &mut [f64]) -> Result<(), Fault> {
        T::measure(this, values)
    }
    fn coordinates<T: Batch>(this: &mut T, given: usize) -> Result<Vec<[f64; 3]>, Fault> {
        T::coordinates(this, given)
    }
    fn save<T: Batch>(this: &mut T) -> Result<Vec<Snapshot>, Fault> {
        T::save(this)
    }
}

fn chain_type() {
    fn new<'m, M: Model>(model: &'m M, position: Position, rng: Generator) -> Chain<'m, M> {
        Chain::new(model, position, rng)
    }
    fn iterate<'m, M: Model>(
        this: &mut Chain<'m, M>,
        ladder: &Ladder,
        kernel: &dyn Kernel,
        steps: u64,
    ) -> Sample {
        Chain::iterate(this, ladder, kernel, steps)
    }
    fn configuration<'m, 's, M: Model>(this: &'s Chain<'m, M>) -> &'s M::Configuration {
        Chain::configuration(this)
    }
}

fn conditional_type<'a>() {
    implements!(Conditional<'static>: Debug, Send, Sync);
    let _: fn(&'a [f64], &'a mut Scratch) -> Conditional<'a> = Conditional::from_logs;
    let _: fn(&Conditional<'a>) -> usize = Conditional::rungs;
    let _: fn(&Conditional<'a>, usize) -> f64 = Conditional::log_probability;
    fn probabilities<'a>(this: &mut Conditional<'a>) -> impl Iterator<Item = f64> {
        Conditional::probabilities(this)
    }
}

fn direction_type() {
    implements!(Direction: Clone, Copy, Debug, DeserializeOwned, Eq, PartialEq, Send, Serialize);
    implements!(Direction: Sync);
    let _: fn(Direction) -> i8 = Direction::sign;
    fn variants(this: Direction) {
        match this {
            Direction::Up | Direction::Down => {}
        }
    }
}

fn engine_trait() {
    let _: &dyn Engine = &Own;
    struct Own;
    impl Engine for Own {
        fn observables(&self) -> Vec<String> {
            unimplemented!()
        }
        fn packing(&self) -> Packing {
            unimplemented!()
        }
        fn start(&self, _: Origin, _: Vec<Generator>) -> Result<Snapshot, Fault> {
            unimplemented!()
        }
        fn load(&self, _: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault> {
            unimplemented!()
        }
    }
    fn observables<T: Engine>(this: &T) -> Vec<String> {
        T::observables(this)
    }
    fn packing<T: Engine>(this: &T) -> Packing {
        T::packing(this)
    }
    fn energy_quantum<T: Engine>(this: &T) -> Option<f64> {
        T::energy_quantum(this)
    }
    fn start<T: Engine>(
        this: &T,
        origin: Origin,
        generators: Vec<Generator>,
    ) -> Result<Snapshot, Fault> {
        T::start(this, origin, generators)
    }
    fn load<'s, T: Engine>(
        this: &'s T,
        groups: &[&Snapshot],
    ) -> Result<Box<dyn Batch + 's>, Fault> {
        T::load(this, groups)
    }
}

fn fault_type() {
    implements!(Fault: Clone, Debug, Display, Send, Sync, std::error::Error);
    fn fields(this: Fault) {
        let _: Option<usize> = this.chain;
        let _: String = this.cause;
    }
    fn new(cause: impl Into<String>) -> Fault {
        Fault::new(cause)
    }
    fn in_chain(chain: usize, cause: impl Into<String>) -> Fault {
        Fault::in_chain(chain, cause)
    }
}

fn instruction_set_type() {
    implements!(InstructionSet: Clone, Copy, Debug, Send, Sync);
    let _: fn() -> InstructionSet = InstructionSet::best;
    let _: fn() -> Vec<InstructionSet> = InstructionSet::available;
    let _: fn(InstructionSet) -> fearless_simd::Level = InstructionSet::level;
    let _: fn(InstructionSet) -> &'static str = InstructionSet::name;
}

fn kernel_trait() {
    let _: &dyn Kernel = &Own;
    struct Own;
    impl Kernel for Own {
        fn moves(&self, _: &mut Conditional<'_>, _: Position) -> Vec<f64> {
            unimplemented!()
        }
    }
    fn moves<T: Kernel>(this: &T, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        T::moves(this, target, from)
    }
    fn flip<T: Kernel>(this: &T, leaving: f64, leaving_if_flipped: f64) -> f64 {
        T::flip(this, leaving, leaving_if_flipped)
    }
    fn draw<T: Kernel>(
        this: &T,
        target: &mut Conditional<'_>,
        from: Position,
        rng: &mut Generator,
    ) -> Position {
        T::draw(this, target, from, rng)
    }
}

fn ladder_type() {
    implements!(Ladder: Clone, Debug, Send, Sync);
    let _: fn(Vec<f64>, Vec<f64>) -> Result<Ladder, LadderError> = Ladder::new;
    let _: fn(f64, f64, usize) -> Vec<f64> = Ladder::evenly_spaced;
    let _: fn(&Ladder) -> usize = Ladder::rungs;
    let _: fn(&Ladder) -> &[f64] = Ladder::betas;
    let _: fn(&Ladder) -> &[f64] = Ladder::weights;
    fn given<'a>(this: &'a Ladder, energy: f64, scratch: &'a mut Scratch) -> Conditional<'a> {
        Ladder::given(this, energy, scratch)
    }
}

fn ladder_error_type() {
    implements!(LadderError: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error);
    let _ = [LadderError::TooShort];
    fn variants(this: LadderError) {
        match this {
            LadderError::NotRising(inner) => has::<usize>(inner),
            LadderError::NotFinite(inner) => has::<usize>(inner),
            LadderError::WeightCount { rungs, weights } => has::<(usize, usize)>((rungs, weights)),
            _ => {}
        }
    }
}

fn model_trait() {
    struct Own;
    impl Model for Own {
        type Configuration = ();
        fn start(&self, _: Origin, _: &mut Generator) -> Self::Configuration {
            unimplemented!()
        }
        fn step(&self, _: &mut Self::Configuration, _: f64, _: &mut Generator) {
            unimplemented!()
        }
        fn energy(&self, _: &Self::Configuration) -> f64 {
            unimplemented!()
        }
    }
    fn start<T: Model>(this: &T, origin: Origin, rng: &mut Generator) -> T::Configuration {
        T::start(this, origin, rng)
    }
    fn step<T: Model>(
        this: &T,
        configuration: &mut T::Configuration,
        beta: f64,
        rng: &mut Generator,
    ) {
        T::step(this, configuration, beta, rng)
    }
    fn energy<T: Model>(this: &T, configuration: &T::Configuration) -> f64 {
        T::energy(this, configuration)
    }
    fn observables<T: Model>(this: &T) -> Vec<String> {
        T::observables(this)
    }
    fn observe<T: Model>(this: &T, configuration: &T::Configuration, values: &mut [f64]) {
        T::observe(this, configuration, values)
    }
}

fn origin_type() {
    implements!(Origin: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    let _ = [Origin::Reference, Origin::Random];
}

fn packing_type() {
    implements!(Packing: Clone, Copy, Debug, Send, Sync);
    let _: fn(usize, usize) -> Packing = Packing::slots;
    fn fields(this: Packing) {
        let _: usize = this.chains_per_group;
        let _: usize = this.chains_per_batch;
        let _: usize = this.granularity;
    }
}

fn position_type() {
    implements!(Position: Clone, Copy, Debug, DeserializeOwned, Eq, PartialEq, Send, Serialize);
    implements!(Position: Sync);
    let _: fn(usize, Direction) -> Position = Position::new;
    let _: fn(Position, usize) -> Position = Position::moved_to;
    let _: fn(Position) -> Position = Position::flipped;
    fn fields(this: Position) {
        let _: usize = this.rung;
        let _: Direction = this.direction;
    }
}

fn row_type() {
    implements!(Row: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(&Row) -> f64 = Row::stay;
    fn fields(this: Row) {
        let _: Vec<f64> = this.moves;
        let _: f64 = this.flip;
    }
    fn of<K: Kernel + ?Sized>(kernel: &K, target: &mut Conditional<'_>, from: Position) -> Row {
        Row::of::<K>(kernel, target, from)
    }
}

fn sample_type() {
    implements!(Sample: Clone, Copy, Debug, PartialEq, Send, Sync);
    fn fields(this: Sample) {
        let _: Position = this.position;
        let _: f64 = this.energy;
    }
}

fn scalar_type() {
    fn fields<M>(this: Scalar<M>) {
        let Scalar(inner) = this;
        let _: M = inner;
    }
    fn is_clone<M: Clone>(this: Scalar<M>) -> impl Clone {
        this
    }
    fn is_debug<M: Debug>(this: Scalar<M>) -> impl Debug {
        this
    }
    fn is_engine<M>(this: Scalar<M>) -> impl Engine
    where
        M: Model<Configuration: Serialize + DeserializeOwned> + Send + Sync,
    {
        this
    }
}

fn scratch_type() {
    implements!(Scratch: Debug, Default, Send, Sync);
}

fn snapshot_type() {
    implements!(Snapshot: Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync);
    fn of(state: &impl Serialize) -> Result<Snapshot, Fault> {
        Snapshot::of(state)
    }
    fn open<T: DeserializeOwned>(this: &Snapshot) -> Result<T, Fault> {
        Snapshot::open::<T>(this)
    }
}

fn kernels_delta_type() {
    implements!(kernels::Delta: Clone, Copy, Debug, PartialEq, PartialOrd, Send, Sync);
    let _: kernels::Delta = kernels::Delta::ZERO;
    let _: kernels::Delta = kernels::Delta::ONE;
    let _: fn(f64) -> Option<kernels::Delta> = kernels::Delta::new;
    let _: fn(kernels::Delta) -> f64 = kernels::Delta::get;
}

fn kernels_family_type() {
    implements!(kernels::Family: Debug, Send, Sync);
    let _: fn() -> &'static [kernels::Family] = kernels::Family::all;
    let _: fn(&str) -> Option<&'static kernels::Family> = kernels::Family::named;
    let _: fn(&kernels::Family) -> &'static str = kernels::Family::name;
    let _: fn(&kernels::Family) -> bool = kernels::Family::is_lifted;
    let _: fn(&kernels::Family, kernels::Delta) -> Box<dyn Kernel> = kernels::Family::kernel;
    let _: fn(&kernels::Family, kernels::Delta, kernels::Flip) -> Box<dyn Kernel> =
        kernels::Family::kernel_with_flip;
}

fn kernels_flip_type() {
    implements!(kernels::Flip: Clone, Copy, Debug, Default, Eq, PartialEq, Send, Sync);
    let _ = [kernels::Flip::Tcv, kernels::Flip::Sh1];
}

fn free_items() {
    let _: fn(Generator) -> rand_xoshiro::Xoshiro256PlusPlus = |same| same;
}
