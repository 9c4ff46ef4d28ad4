//! The whole method in one call: weights, sampling, τ and reweighting.

use ladderlift_reweighting::ENOUGH_CHAINS;
use ladderlift_sampling::{Case, Job, Origins, Schedule, Seed, Start, Unattended};
use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_tempering::{Engine, Kernel, Ladder, LadderError, Reach, Swaps};
use ladderlift_weights::{LadderSize, OnTheFly, Scheme, Settings, Tuning, WeightSearch};

use crate::error::ExperimentError;
use crate::recording::Recording;
use crate::samples::Samples;

/// A tempering run whose samples stay in memory. For sweeps, checkpoints and a report, see
/// `ladderlift::pipeline::register_model`.
#[must_use]
pub struct Experiment {
    betas: Vec<f64>,
    /// Whether the `betas` are only where a tuning starts.
    is_tuned: bool,
    kernel: Box<dyn Kernel>,
    swaps: Option<Swaps>,
    steps: u64,
    iterations: u64,
    burn_in: Option<u64>,
    chains: usize,
    seed: u64,
}

impl Experiment {
    /// The advised kernel, on a ladder from `low` to `high` whose rungs and weights are tuned first.
    ///
    /// The run is as long as that of [`new`](Self::new).
    pub fn between(low: f64, high: f64) -> Self {
        let plain =
            Self::new(Ladder::evenly_spaced(low.min(high), high.max(low), Tuning::FIRST_SIZE));
        Self { is_tuned: true, ..plain.kernel(Family::advised().kernel(Delta::ONE)) }
    }

    /// Parallel tempering in place of a kernel. Each chain is then an ensemble, with a replica on every rung.
    pub fn swaps(self, swaps: Swaps) -> Self {
        Self { swaps: Some(swaps), ..self }
    }

    /// IMGS on these rising β: 32 chains of 10 000 iterations of 10 steps, with the seed 0.
    pub fn new(betas: impl IntoIterator<Item = f64>) -> Self {
        let kernel = Family::named("imgs").expect("it is registered").kernel(Delta::ONE);
        Self {
            betas: betas.into_iter().collect(),
            is_tuned: false,
            kernel,
            swaps: None,
            steps: 10,
            iterations: 10_000,
            burn_in: None,
            chains: 32,
            seed: 0,
        }
    }

    /// The move on the ladder: one of a [`Family`], or your own.
    pub fn kernel(self, kernel: Box<dyn Kernel>) -> Self {
        Self { kernel, swaps: None, ..self }
    }

    /// Steps between two rung moves, Γ.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: steps.max(1), ..self }
    }

    /// The iterations of each chain. A tenth as many, and at least 100, first equilibrate it on its rung.
    pub fn iterations(self, iterations: u64) -> Self {
        Self { iterations: iterations.max(1), ..self }
    }

    /// The iterations with rung moves that are discarded: by default a tenth of those that are kept,
    /// and at least 1000.
    pub fn burn_in(self, iterations: u64) -> Self {
        Self { burn_in: Some(iterations), ..self }
    }

    /// Independent chains, which start apart; fewer than 16 are taken as 16.
    pub fn chains(self, chains: usize) -> Self {
        Self { chains: chains.max(ENOUGH_CHAINS), ..self }
    }

    /// The same seed gives the same samples, on any number of threads.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The ladder to sample on, and why it is in doubt if it is.
    fn prepare(&self, engine: &dyn Engine) -> Result<(Ladder, Option<String>), ExperimentError> {
        let (betas, seed) = (self.betas.clone(), Seed::new(self.seed).child("weights"));
        let unweighted = Ladder::new(betas.clone(), vec![0.0; betas.len()])?;
        let usual = if self.is_tuned { Settings::for_tuning() } else { Settings::default() };
        let settings = Settings { steps: self.steps, ..usual };
        if self.is_tuned {
            let size = LadderSize::For(self.swaps.map_or(Reach::AnyRung, |_| Reach::Neighbours));
            let mut tuning = Tuning::new(engine, betas, size, settings, seed)?;
            let _ = tuning.run(engine, &Unattended)?;
            let doubt =
                tuning.shortfall().map(|cause| format!("the tuning did not converge: {cause}"));
            return Ok((tuning.ladder().ok_or(LadderError::NotFinite(0))?, doubt));
        }
        if self.swaps.is_some() {
            return Ok((unweighted, None));
        }
        let mut search = OnTheFly::new(engine, betas.clone(), Scheme::Sams, settings, seed)?;
        let _ = search.run(engine, &Unattended)?;
        let weights = search.rounds().last().expect("the pilot is a round").weights.clone();
        let doubt = (!search.converged()).then(|| "the weights did not converge".into());
        Ok((Ladder::new(betas, weights)?, doubt))
    }

    /// Tunes the ladder, or learns a plain one's weights by SAMS. It then fixes both, and samples.
    pub fn run(self, engine: &dyn Engine) -> Result<Samples, ExperimentError> {
        let (ladder, doubt) = self.prepare(engine)?;
        let Self { kernel, swaps, steps, iterations, burn_in, chains, seed, .. } = self;
        let mut case = match swaps {
            Some(swaps) => Case::exchanging("the experiment", ladder, Box::new(swaps)),
            None => Case::new("the experiment", ladder, kernel),
        };
        case.origins = Some(Origins::Apart);
        let groups = case.start_all(engine, Seed::new(seed), Start::Uniform, chains)?;
        let usual = ["beta".into(), "energy".into()];
        let names = Vec::from_iter(usual.into_iter().chain(engine.observables()));
        let job = |group| Job::new(&case, group, Recording::default());
        let mut jobs = Vec::from_iter(groups.into_iter().map(job));
        let equilibration = (iterations / 10).max(Schedule::USUAL_EQUILIBRATION);
        let burn_in = burn_in.unwrap_or((iterations / 10).max(Schedule::USUAL_BURN_IN));
        let schedule = Schedule { equilibration, burn_in, ..Schedule::new(steps, iterations) };
        let _ = ladderlift_sampling::run(engine, &schedule, &mut jobs, &Unattended)?;

        let (length, replicas) = (iterations as usize, case.replicas());
        let (mut rungs, mut columns) = (Vec::new(), vec![Vec::new(); names.len()]);
        for own in jobs.into_iter().flat_map(|job| job.observer.0) {
            rungs.extend(own.rungs);
            columns.iter_mut().zip(own.columns).for_each(|(all, own)| all.extend(own));
        }
        Ok(Samples { ladder: case.ladder, doubt, names, length, rungs, replicas, columns })
    }
}
