//! What an iteration costs, timed afresh on one thread with a full batch of chains.

use std::time::Instant;

use ladderlift_sampling::{Case, Group, Job, Schedule, Seed, Start, Unattended};
use ladderlift_tempering::{Engine, Ladder};

use crate::Failure;
use crate::case::CaseId;
use crate::stage::Lineage;
use crate::stages::sample::Unwatched;

const SHORTEST_TIMING: f64 = 0.03;
const TIMINGS: usize = 5;

/// Of one chain: the least of several timings, and their scatter.
pub(super) fn seconds_an_iteration(
    engine: &dyn Engine,
    lineage: &Lineage,
    id: CaseId,
    ladder: Ladder,
) -> Result<(f64, f64), Failure> {
    let case = Case::new(id.to_string(), ladder, id.kernel(lineage.flip));
    let (chains, mut jobs) = (engine.packing().chains_per_batch, Vec::new());
    for members in Group::deal(engine, chains) {
        let group = Group::start(engine, Seed::new(0), Start::Uniform, id.rungs, members, chains)?;
        jobs.push(Job::new(&case, group, Unwatched));
    }
    let thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().map_err(Failure::other)?;
    let (mut iterations, mut timings) = (1, Vec::new());
    while timings.len() < TIMINGS {
        jobs.iter_mut().for_each(|job| job.group.restart());
        let (schedule, began) = (Schedule::new(lineage.run.steps, iterations), Instant::now());
        let _ = thread
            .install(|| ladderlift_sampling::run(engine, &schedule, &mut jobs, &Unattended))?;
        match began.elapsed().as_secs_f64() {
            ..SHORTEST_TIMING => iterations *= 2,
            seconds => timings.push(seconds / (iterations as f64 * chains as f64)),
        }
    }
    timings.sort_by(f64::total_cmp);
    // Disturbances only ever add time, so the upper half says nothing.
    Ok((timings[0], timings[TIMINGS / 2] - timings[0]))
}
