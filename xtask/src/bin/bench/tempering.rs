//! Our side of the benchmarks: the whole sampling loop, with rung moves, measurement and rows.

use std::hint::black_box;
use std::sync::{Arc, OnceLock};

use ladderlift::sampling::{
    self, Case, Job, Measurement, Observer, ObserverError, Recorder, Schedule, Seed, Start, Tally,
    Unattended,
};
use ladderlift::tempering::kernels::{Delta, Family};
use ladderlift::tempering::{Engine, InstructionSet, Ladder, Swaps};

#[derive(Clone)]
pub(super) struct Workload {
    pub(super) engine: Arc<dyn Engine>,
    pub(super) ln_z: Arc<dyn Fn(f64) -> f64 + Send + Sync>,
    pub(super) betas: (f64, f64),
    pub(super) kernel: &'static str,
    pub(super) rungs: usize,
    pub(super) chains: usize,
    pub(super) steps: u64,
    pub(super) iterations: u64,
    pub(super) measure_every: Option<u64>,
    /// Only the first run pays for the exact weights.
    pub(super) ladder: OnceLock<Ladder>,
}

struct Keeper(Recorder, Tally);

impl Observer for Keeper {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.0.observe(measurement);
        if measurement.iteration.is_multiple_of(1000) {
            black_box(self.0.take());
        }
        Ok(())
    }

    fn step(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.1.observe(measurement)
    }
}

impl Workload {
    pub(super) fn ising(side: usize, steps: u64, instructions: InstructionSet) -> Self {
        let lattice = super::lattice(side);
        Self {
            engine: lattice.engine(instructions).into(),
            ln_z: Arc::new(move |beta| lattice.ln_z(beta)),
            betas: (if side == 12 { 0.33 } else { 0.2 }, 0.5),
            chains: 512,
            steps,
            iterations: 12_000_000 / (steps * lattice.spins() as u64),
            ..Self::well(instructions)
        }
    }

    pub(super) fn well(instructions: InstructionSet) -> Self {
        let well = super::paper_well();
        Self {
            engine: well.engine(instructions).into(),
            ln_z: Arc::new(move |beta| well.ln_z(beta)),
            betas: (0.1, 1.0),
            kernel: "imgs",
            rungs: 32,
            chains: 16,
            steps: 100,
            iterations: 150_000,
            measure_every: None,
            ladder: OnceLock::new(),
        }
    }

    pub(super) fn ladder(&self) -> Ladder {
        let exact = || {
            let betas = Ladder::evenly_spaced(self.betas.0, self.betas.1, self.rungs);
            let weights = betas.iter().map(|&beta| -(self.ln_z)(beta)).collect();
            Ladder::new(betas, weights).expect("the paper's ladders are valid")
        };
        self.ladder.get_or_init(exact).clone()
    }

    /// The steps done, summed over chains and replicas.
    pub(super) fn run(&self, threads: usize) -> f64 {
        let kernel = || Family::named(self.kernel).expect("the kernel exists").kernel(Delta::ONE);
        let engine = &*self.engine;
        let case = match Swaps::named(self.kernel) {
            Some(swaps) => Case::exchanging("benchmark", self.ladder(), Box::new(swaps)),
            None => Case::new("benchmark", self.ladder(), kernel()),
        };
        let job = |group| {
            let tally = Tally::new(self.chains, engine.observables().len(), 4.0);
            Job::new(&case, group, Keeper(Recorder::new(1), tally))
        };
        let groups = case.start_all(engine, Seed::new(0), Start::Uniform, self.chains);
        let mut jobs = Vec::from_iter(groups.expect("the chains start").into_iter().map(job));
        let schedule = Schedule {
            measure_every: self.measure_every,
            ..Schedule::new(self.steps, self.iterations)
        };
        let _ =
            super::on_threads(threads, || sampling::run(engine, &schedule, &mut jobs, &Unattended))
                .expect("the chains run");
        (self.chains * case.replicas()) as f64 * self.steps as f64 * self.iterations as f64
    }
}
