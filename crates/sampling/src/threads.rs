//! Packs jobs into batches and spreads the batches over rayon's threads.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use ladderlift_tempering::{Engine, Packing};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use crate::job::AnyJob;
use crate::{Control, Error, Job, Observer, Schedule, batch};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// Every job reached the end of the schedule.
    Finished,
    /// The control stopped the run. The same call goes on from there.
    Stopped,
}

/// Runs `jobs` to the end of `schedule`, on the current rayon pool.
///
/// When one batch fails, the others save and stop.
pub fn run<O: Observer>(
    engine: &dyn Engine,
    schedule: &Schedule,
    jobs: &mut [Job<'_, O>],
    control: &dyn Control,
) -> Result<Outcome, Error> {
    let jobs = jobs.iter_mut().map(|job| job as &mut AnyJob<'_, '_>);
    run_any(engine, schedule, &mut Vec::from_iter(jobs), control)
}

fn run_any(
    engine: &dyn Engine,
    schedule: &Schedule,
    jobs: &mut [&mut AnyJob<'_, '_>],
    control: &dyn Control,
) -> Result<Outcome, Error> {
    let unfinished = |job: &AnyJob<'_, '_>| job.group.done < schedule.length();
    let mut waiting: Vec<_> =
        jobs.iter_mut().map(|job| &mut **job).filter(|job| unfinished(job)).collect();
    waiting.sort_by_key(|job| job.group.done);
    let threads = rayon::current_num_threads();
    let batches = pack(waiting, |job| job.group.positions.len(), engine.packing(), threads);

    let control = UntilFailure { control, failed: AtomicBool::new(false) };
    let (queue, failures) = (Mutex::new(VecDeque::from(batches)), Mutex::new(Vec::new()));
    let queue = || queue.lock().expect("nothing panics under this lock");
    // The last batches take turns, so that all threads are busy until the end.
    let gives_way = || (1..threads).contains(&queue().len());
    let next = || queue().pop_front().filter(|_| !control.should_stop());
    (0..threads).into_par_iter().with_max_len(1).for_each(|_| {
        while let Some(mut jobs) = next() {
            match batch::run(engine, schedule, &mut jobs, &control, &gives_way) {
                Ok(()) => {
                    // Jobs resumed from different checkpoints finish one after another.
                    jobs.retain(|job| unfinished(job));
                    queue().extend((!jobs.is_empty()).then_some(jobs));
                }
                Err(error) => {
                    control.failed.store(true, Relaxed);
                    failures.lock().expect("nothing panics under this lock").push(error);
                }
            }
        }
    });
    match failures.into_inner().expect("nothing panics under this lock").into_iter().next() {
        Some(error) => Err(error),
        None if jobs.iter().any(|job| unfinished(job)) => Ok(Outcome::Stopped),
        None => Ok(Outcome::Finished),
    }
}

/// Full batches, the fullest first; or an equal share for each thread, if those would be too few.
fn pack<T>(
    jobs: Vec<T>,
    chains: impl Fn(&T) -> usize,
    packing: Packing,
    threads: usize,
) -> Vec<Vec<T>> {
    let room = |job: &T| chains(job).next_multiple_of(packing.chains_per_group);
    let total: usize = jobs.iter().map(room).sum();
    let are_large = jobs.iter().any(|job| room(job) > packing.chains_per_group);
    let shares = if total > threads * packing.chains_per_batch && !are_large { 1 } else { threads };
    let mut batches: Vec<(usize, Vec<T>)> = Vec::new();
    let (mut dealt, mut last_share) = (0, 0);
    for job in jobs {
        let (needed, share) = (room(&job), dealt * shares / total);
        // Ensembles that span several of the engine's groups also fill its batches across their ends.
        let fits = |used: usize| {
            let left = used.next_multiple_of(packing.chains_per_batch) - used;
            needed <= left || (left > 0 && needed > packing.chains_per_group)
        };
        match batches.last_mut() {
            Some((used, batch)) if share == last_share && fits(*used) => {
                *used += needed;
                batch.push(job);
            }
            _ => batches.push((needed, vec![job])),
        }
        (dealt, last_share) = (dealt + needed, share);
    }
    batches.sort_by_key(|(used, _)| std::cmp::Reverse(*used));
    batches.into_iter().map(|(_, batch)| batch).collect()
}

struct UntilFailure<'a> {
    control: &'a dyn Control,
    failed: AtomicBool,
}

impl Control for UntilFailure<'_> {
    fn should_stop(&self) -> bool {
        self.failed.load(Relaxed) || self.control.should_stop()
    }

    fn advanced(&self, steps: u64) {
        self.control.advanced(steps);
    }

    fn save_every(&self) -> Duration {
        self.control.save_every()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_are_full_unless_a_thread_would_be_idle() {
        let sizes = |jobs: usize, threads| -> Vec<usize> {
            pack(vec![64; jobs], |&chains| chains, Packing::slots(64, 8), threads)
                .iter()
                .map(Vec::len)
                .collect()
        };
        assert_eq!(sizes(5, 1), [5]);
        assert_eq!(sizes(5, 2), [3, 2]);
        assert_eq!(sizes(20, 2), [8, 8, 4]);
    }
}
