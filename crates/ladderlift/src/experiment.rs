//! The whole method in one call: weights, sampling, τ and reweighting.

use ladderlift_autocorrelation::{Time, integrated_time};
use ladderlift_estimation::{Blocking, ENOUGH_CHAINS, end_to_end};
use ladderlift_reweighting::{Estimate, Mbar, Reweighted};
use ladderlift_sampling::{
    Case, Group, Job, Measurement, Observer, ObserverError, Recorder, Schedule, Seed, Start,
    Unattended,
};
use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_tempering::{Engine, Kernel, Ladder, LadderError};
use ladderlift_weights::{OnTheFly, Scheme, Settings};

/// A tempering run whose samples stay in memory. For sweeps, checkpoints and a report, see
/// [`register_model`](crate::pipeline::register_model).
///
/// ```
/// use ladderlift::Experiment;
/// use ladderlift::models::DoubleWell;
/// use ladderlift::tempering::Scalar;
///
/// let well = DoubleWell::new(4.0, 0.5)?;
/// let run = Experiment::new([0.2, 0.5, 1.0]).iterations(2000).seed(1).run(&Scalar(well))?;
///
/// assert!(run.doubts().is_empty() && run.tau("x")?.reliable());
/// let (found, exact) = (run.free_energy(1.0)?, well.ln_z(0.2) - well.ln_z(1.0));
/// assert!((found.value - exact).abs() < 4.0 * found.error);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Experiment {
    betas: Vec<f64>,
    kernel: Box<dyn Kernel>,
    steps: u64,
    iterations: u64,
    chains: usize,
    seed: u64,
}

/// Why an [`Experiment`] has no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExperimentError {
    /// The β do not make a ladder.
    #[error(transparent)]
    Ladder(#[from] LadderError),
    /// The chains could not go on.
    #[error(transparent)]
    Sampling(#[from] ladderlift_sampling::Error),
    /// A series has no τ.
    #[error(transparent)]
    Autocorrelation(#[from] ladderlift_autocorrelation::Error),
    /// The samples cannot be reweighted.
    #[error(transparent)]
    Reweighting(#[from] ladderlift_reweighting::Error),
    /// The samples do not support the β asked for.
    #[error("{0}")]
    Unsupported(ladderlift_reweighting::Doubt),
    /// The model has no such observable.
    #[error("unknown observable `{0}`")]
    UnknownObservable(String),
}

struct Recording(Recorder);

impl Observer for Recording {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.0.observe(measurement);
        Ok(())
    }
}

impl Experiment {
    /// IMGS on these rising β: 32 chains of 10 000 iterations of 10 steps, with the seed 0.
    pub fn new(betas: impl IntoIterator<Item = f64>) -> Self {
        let kernel = Family::named("imgs").expect("it is registered").kernel(Delta::ONE);
        Self {
            betas: betas.into_iter().collect(),
            kernel,
            steps: 10,
            iterations: 10_000,
            chains: 32,
            seed: 0,
        }
    }

    /// The move on the ladder: one of a [`Family`], or your own.
    pub fn kernel(self, kernel: Box<dyn Kernel>) -> Self {
        Self { kernel, ..self }
    }

    /// Steps between two rung moves, Γ.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: steps.max(1), ..self }
    }

    /// Of each chain, after a burn-in of a fifth as many.
    pub fn iterations(self, iterations: u64) -> Self {
        Self { iterations: iterations.max(1), ..self }
    }

    /// Independent chains; fewer than 16 are taken as 16.
    pub fn chains(self, chains: usize) -> Self {
        Self { chains: chains.max(ENOUGH_CHAINS), ..self }
    }

    /// The same seed gives the same samples, on any number of threads.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Learns the weights by SAMS, fixes them, and samples.
    pub fn run(self, engine: &dyn Engine) -> Result<Samples, ExperimentError> {
        let Self { betas, kernel, steps, iterations, chains, seed } = self;
        Ladder::new(betas.clone(), vec![0.0; betas.len()])?;
        let (seed, mut settings) = (Seed::new(seed), Settings::default());
        settings.steps = steps;
        let mut search =
            OnTheFly::new(engine, betas.clone(), Scheme::Sams, settings, seed.child("weights"))?;
        let _ = search.run(engine, &Unattended)?;
        let weights = search.rounds().last().expect("the pilot is a round").weights.clone();
        let case = Case::new("the experiment", Ladder::new(betas, weights)?, kernel);

        let mut jobs = Vec::new();
        for members in Group::deal(engine, chains) {
            let group =
                Group::start(engine, seed, Start::Uniform, case.ladder.rungs(), members, chains);
            jobs.push(Job::new(
                &case,
                group.map_err(ladderlift_sampling::Error::from)?,
                Recording(Recorder::new(1)),
            ));
        }
        let schedule = Schedule::new(steps, iterations)
            .equilibration(iterations / 10)
            .burn_in(iterations / 10);
        let _ = ladderlift_sampling::run(engine, &schedule, &mut jobs, &Unattended)?;

        let names = [vec!["beta".into(), "energy".into()], engine.observables()].concat();
        let length = iterations as usize;
        let (mut rungs, mut columns) =
            (vec![0; chains * length], vec![vec![0.0; chains * length]; names.len()]);
        for rows in jobs.into_iter().map(|mut job| job.observer.0.take()) {
            for (row, (&chain, &iteration)) in rows.chain.iter().zip(&rows.iteration).enumerate() {
                let place = chain as usize * length + iteration as usize - 1;
                rungs[place] = rows.rung[row] as u32;
                columns
                    .iter_mut()
                    .zip(&rows.values)
                    .for_each(|(column, own)| column[place] = own[row]);
            }
        }
        let blocks =
            Blocking::new(chains).of_rows(&end_to_end(std::iter::repeat_n(length, chains)));
        Ok(Samples {
            ladder: case.ladder,
            converged: search.converged(),
            names,
            length,
            rungs,
            blocks,
            columns,
        })
    }
}

/// What an [`Experiment`] sampled. Its observables are `beta`, `energy` and the model's own.
#[derive(Clone, Debug)]
pub struct Samples {
    ladder: Ladder,
    converged: bool,
    names: Vec<String>,
    /// Of a chain. The other fields hold one chain after another.
    length: usize,
    rungs: Vec<u32>,
    blocks: Vec<u32>,
    columns: Vec<Vec<f64>>,
}

impl Samples {
    /// The ladder, with the weights that were learned.
    pub fn ladder(&self) -> &Ladder {
        &self.ladder
    }

    /// An observable's values, chain by chain.
    pub fn series(&self, observable: &str) -> Result<Vec<&[f64]>, ExperimentError> {
        Ok(self.column(observable)?.chunks(self.length).collect())
    }

    /// An observable's τ, in iterations.
    pub fn tau(&self, observable: &str) -> Result<Time, ExperimentError> {
        Ok(integrated_time(&self.series(observable)?)?)
    }

    /// −ln Z at `beta`, less that of the first rung. From β = 0 to 1, it is −ln of a posterior's evidence.
    pub fn free_energy(&self, beta: f64) -> Result<Estimate, ExperimentError> {
        self.reweighted(beta, |state| state.free_energy())
    }

    /// An observable's mean at `beta`, from the samples of all rungs.
    pub fn average(&self, observable: &str, beta: f64) -> Result<Estimate, ExperimentError> {
        let values = self.column(observable)?;
        self.reweighted(beta, |state| state.average(values))
    }

    /// Reasons to distrust the free energies and averages; empty if there are none.
    pub fn doubts(&self) -> Vec<String> {
        let mut doubts =
            Vec::from_iter((!self.converged).then(|| "the weights did not converge".into()));
        match self.mbar() {
            Ok(mbar) => doubts.extend(mbar.doubts().iter().map(ToString::to_string)),
            Err(error) => doubts.push(error.to_string()),
        }
        let unmixed = |name: &String| Some(format!("{name}: {}", self.tau(name).ok()?.doubt?));
        doubts.extend(self.names.iter().filter_map(unmixed));
        doubts
    }

    fn column(&self, observable: &str) -> Result<&[f64], ExperimentError> {
        let index = self.names.iter().position(|name| name == observable);
        Ok(&self.columns
            [index.ok_or_else(|| ExperimentError::UnknownObservable(observable.into()))?])
    }

    fn mbar(&self) -> Result<Mbar<'_>, ladderlift_reweighting::Error> {
        Mbar::solve(self.ladder.betas(), &self.rungs, &self.columns[1], &self.blocks)
    }

    fn reweighted(
        &self,
        beta: f64,
        estimate: impl FnOnce(&Reweighted<'_>) -> Estimate,
    ) -> Result<Estimate, ExperimentError> {
        let mbar = self.mbar()?;
        let state = mbar.at(beta);
        state
            .doubt()
            .map_or_else(|| Ok(estimate(&state)), |doubt| Err(ExperimentError::Unsupported(doubt)))
    }
}
