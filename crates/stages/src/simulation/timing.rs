//! What an iteration costs, timed afresh on one thread with a full batch of chains.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::time::Instant;

use ladderlift_sampling::{Case, Job, Schedule, Seed, Start, Unattended};
use ladderlift_tables::records::{CaseId, STEPS};
use ladderlift_tables::store::Failure;
use ladderlift_tempering::Engine;

use crate::stage::{Lineage, RunLength, Unwatched, Work};

const SHORTEST_TIMING: f64 = 0.02;
const ROUNDS: usize = 32;

/// A case of a `sample` stage, which read these `weights`.
pub struct Timed<'a> {
    pub lineage: &'a Lineage,
    pub weights: &'a str,
    pub case: &'a CaseId,
}

struct Stopwatch<'a> {
    engine: &'a dyn Engine,
    jobs: Vec<Job<'a, Unwatched>>,
    steps: u64,
    iterations: u64,
    /// The replicas of all the jobs together.
    replicas: usize,
}

impl<'a> Stopwatch<'a> {
    fn new(engine: &'a dyn Engine, case: &'a Case, run: RunLength) -> Result<Self, Failure> {
        let chains =
            if case.replicas() > 1 { run.chains } else { engine.packing().chains_per_batch };
        let groups =
            case.start_all(engine, Seed::new(0), Start::Uniform, chains).map_err(Failure::other)?;
        let jobs = groups.into_iter().map(|group| Job::new(case, group, Unwatched)).collect();
        Ok(Self {
            engine,
            jobs,
            steps: run.steps,
            iterations: 1,
            replicas: chains * case.replicas(),
        })
    }

    /// The seconds of one chain's iteration, or one replica's.
    fn time(&mut self, thread: &rayon::ThreadPool) -> Result<f64, Failure> {
        loop {
            self.jobs.iter_mut().for_each(|job| job.group.restart());
            let (schedule, began) = (Schedule::new(self.steps, self.iterations), Instant::now());
            let _ = thread.install(|| {
                ladderlift_sampling::run(self.engine, &schedule, &mut self.jobs, &Unattended)
                    .map_err(Failure::other)
            })?;
            match began.elapsed().as_secs_f64() {
                ..SHORTEST_TIMING => self.iterations *= 2,
                seconds => return Ok(seconds / (self.iterations as f64 * self.replicas as f64)),
            }
        }
    }
}

/// The seconds of one chain's iteration in each of the `entries`, with their error.
pub fn seconds_an_iteration(
    entries: &[Timed<'_>],
    work: &Work<'_>,
) -> Result<Vec<(f64, f64)>, Failure> {
    // The entries of one model share an engine, which may hold a process or a device.
    let (mut engines, mut cases) = (BTreeMap::new(), Vec::new());
    let model = |own: &Timed<'_>| (own.weights.to_owned(), own.case.swept.without(STEPS).suffix());
    for entry @ Timed { lineage, weights, case } in entries {
        cases.push(lineage.to_run(&lineage.read(work.input(weights))?, case)?);
        if let Entry::Vacant(place) = engines.entry(model(entry)) {
            place.insert(lineage.variant(case).system.engine()?);
        }
    }
    let mut watches = Vec::new();
    for (case, entry) in cases.iter().zip(entries) {
        let engine = &*engines[&model(entry)];
        watches.push((
            Stopwatch::new(engine, case, entry.lineage.variant(entry.case).run)?,
            Vec::new(),
        ));
    }
    let thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().map_err(Failure::other)?;
    // A machine's speed drifts by more than kernels differ, so they take turns.
    for _ in 0..ROUNDS {
        for (watch, timings) in &mut watches {
            work.monitor.go_on()?;
            timings.push(watch.time(&thread)?);
        }
    }
    let summary = |timings: &[f64]| {
        let mean = timings.iter().sum::<f64>() / ROUNDS as f64;
        let squares: f64 = timings.iter().map(|timing| (timing - mean).powi(2)).sum();
        (mean, (squares / (ROUNDS * (ROUNDS - 1)) as f64).sqrt())
    };
    Ok(watches.iter().map(|(_, timings)| summary(timings)).collect())
}
