//! The tempering loop, for all the jobs that share one batch.

use std::time::{Duration, Instant};

use ladderlift_tempering::{Engine, Fault, Path, Scratch};

use crate::batches::Batches;
use crate::case::RungMove;
use crate::job::AnyJob;
use crate::{Control, Error, Frame, Measurement, Observer, ObserverError, Schedule};

const REPORT_EVERY: Duration = Duration::from_millis(100);

/// Runs `jobs` until one is finished, `control` stops them, or they give way at a checkpoint.
pub(crate) fn run(
    engine: &dyn Engine,
    schedule: &Schedule,
    jobs: &mut [&mut AnyJob<'_, '_>],
    control: &dyn Control,
    gives_way: &dyn Fn() -> bool,
) -> Result<(), Error> {
    let furthest = jobs.iter().map(|job| job.group.done).max().unwrap_or(0);
    Running::load(engine, schedule, jobs)?.run(schedule.length() - furthest, control, gives_way)
}

struct Running<'r, 'j, 'c, 'o> {
    batches: Batches<'r>,
    schedule: &'r Schedule,
    path: Path,
    jobs: &'r mut [&'j mut AnyJob<'c, 'o>],
    /// A chain has so many values: its energy and its observables.
    width: usize,
    betas: Vec<f64>,
    values: Vec<f64>,
    scratch: Scratch,
    /// The replica on each rung, while an ensemble swaps.
    holders: Vec<usize>,
}

impl<'r, 'j, 'c, 'o> Running<'r, 'j, 'c, 'o> {
    fn load(
        engine: &'r dyn Engine,
        schedule: &'r Schedule,
        jobs: &'r mut [&'j mut AnyJob<'c, 'o>],
    ) -> Result<Self, Error> {
        if let Some(job) = jobs.iter().find(|job| job.group.replicas() != job.case.replicas()) {
            let cause = format!("{}: its groups must come from `Case::start`", job.case.name);
            return Err(Fault::new(cause).into());
        }
        let room = engine.packing().chains_per_group;
        let batches = Batches::load(engine, jobs.iter().flat_map(|job| job.group.pieces(room)))?;
        let chains: usize = jobs.iter().map(|job| job.group.positions.len()).sum();
        let width = 1 + engine.observables().len();
        let (betas, values) = (Vec::with_capacity(chains), vec![0.0; chains * width]);
        let (scratch, holders) = Default::default();
        Ok(Self {
            batches,
            schedule,
            path: engine.path(),
            jobs,
            width,
            betas,
            values,
            scratch,
            holders,
        })
    }

    fn run(
        mut self,
        iterations: u64,
        control: &dyn Control,
        gives_way: &dyn Fn() -> bool,
    ) -> Result<(), Error> {
        let (mut saved, mut reported, mut unreported) = (Instant::now(), Instant::now(), 0);
        for _ in 0..iterations {
            self.iterate()?;
            unreported += self.schedule.steps * self.betas.len() as u64;
            let now = Instant::now();
            if now - reported > REPORT_EVERY {
                control.advanced(std::mem::take(&mut unreported));
                reported = now;
            }
            let due = now - saved > control.save_every();
            if control.should_stop() || (due && gives_way()) {
                break;
            }
            if due {
                self.save()?;
                saved = Instant::now();
            }
        }
        control.advanced(unreported);
        self.save()
    }

    /// Algorithm 1, for every chain of the batch.
    fn iterate(&mut self) -> Result<(), Error> {
        self.take_steps()?;
        self.show_frames().map_err(|fault| self.locate(fault))?;
        self.show_values(Observer::iteration)?;
        let (mut values, width, path) = (&self.values[..], self.width, self.path);
        for job in self.jobs.iter_mut() {
            let (case, group, replicas) = (job.case, &mut job.group, job.case.replicas());
            let own;
            (own, values) = values.split_at(group.positions.len() * width);
            group.done += 1;
            if group.done <= self.schedule.equilibration {
                continue;
            }
            let ladder = job.observer.ladder().unwrap_or(&case.ladder);
            match &case.rung_move {
                RungMove::Kernel(kernel) => {
                    let mut targets = ladder.given_each(path, own, width, &mut self.scratch);
                    kernel.draw_each(&mut targets, &mut group.positions, &mut group.generators);
                }
                RungMove::Exchange(rule) => {
                    let chains =
                        group.positions.chunks_exact_mut(replicas).zip(&mut group.generators);
                    for ((positions, rng), values) in chains.zip(own.chunks_exact(replicas * width))
                    {
                        let energy = |replica: usize, betas| {
                            path.energy_between(betas, &values[replica * width..])
                        };
                        rule.swap(ladder.betas(), positions, energy, &mut self.holders, rng);
                    }
                }
            }
        }
        Ok(())
    }

    /// Γ steps, each chain at its own rung, leaving the last measurement in `values`.
    fn take_steps(&mut self) -> Result<(), Error> {
        self.betas.clear();
        for job in self.jobs.iter() {
            self.betas
                .extend(job.group.positions.iter().map(|at| job.case.ladder.betas()[at.rung]));
        }
        let mut left = self.schedule.steps;
        loop {
            let steps = self.schedule.measure_every.map_or(left, |every| every.max(1).min(left));
            let moved = self.batches.advance(&self.betas, steps, &mut self.values);
            moved.map_err(|fault| self.locate(fault))?;
            if let Some(chain) =
                self.values.iter().step_by(self.width).position(|energy| !energy.is_finite())
            {
                return Err(
                    self.locate(Fault::in_chain(chain, "the energy is not a finite number"))
                );
            }
            if self.schedule.measure_every.is_some() {
                self.show_values(Observer::step)?;
            }
            left -= steps;
            if left == 0 {
                return Ok(());
            }
        }
    }

    fn show_frames(&mut self) -> Result<(), Fault> {
        let Some(every) = self.schedule.frame_every else { return Ok(()) };
        let mut first = 0;
        for job in self.jobs.iter_mut() {
            let (iteration, chains) =
                (self.schedule.observed(job.group.done + 1), job.group.positions.len());
            if iteration > 0 && iteration.is_multiple_of(every) {
                for (chain, at) in (first..).zip(&job.group.positions) {
                    if job.observer.wants_frame(at.rung) {
                        let positions =
                            &self.batches.ask(chain, |batch, at| batch.coordinates(at))?;
                        let unit_cell = self.batches.ask(chain, |batch, at| batch.unit_cell(at))?;
                        job.observer.frame(Frame { iteration, positions, unit_cell });
                    }
                }
            }
            first += chains;
        }
        Ok(())
    }

    /// Shows each job's values to one `method` of its observer, once the burn-in is over.
    fn show_values(
        &mut self,
        method: impl Fn(&mut (dyn Observer + 'o), Measurement<'_>) -> Result<(), ObserverError>,
    ) -> Result<(), Error> {
        let mut rest = &self.values[..];
        for job in self.jobs.iter_mut() {
            let iteration = self.schedule.observed(job.group.done + 1);
            let (first_chain, positions) = (job.group.chains().start, &job.group.positions[..]);
            let (ladder, replicas, values) =
                (&job.case.ladder, job.case.replicas(), &rest[..positions.len() * self.width]);
            rest = &rest[values.len()..];
            if iteration > 0 {
                method(
                    &mut job.observer,
                    Measurement {
                        iteration,
                        first_chain,
                        ladder,
                        path: self.path,
                        replicas,
                        positions,
                        values,
                    },
                )?;
            }
        }
        Ok(())
    }

    fn save(&mut self) -> Result<(), Error> {
        let mut snapshots = self.batches.save()?.into_iter();
        for job in self.jobs.iter_mut() {
            job.group.pieces_mut().zip(&mut snapshots).for_each(|(piece, saved)| *piece = saved);
            job.observer.save(&job.group)?;
        }
        Ok(())
    }

    fn locate(&self, fault: Fault) -> Error {
        let mut chains = self.jobs.iter().flat_map(|job| {
            job.group
                .chains()
                .flat_map(move |chain| std::iter::repeat_n((job, chain), job.group.replicas()))
        });
        match fault.chain.and_then(|index| chains.nth(index)) {
            Some((job, chain)) => {
                let step = job.group.done * self.schedule.steps;
                Error::Chain { case: job.case.name.clone(), chain, step, cause: fault.cause }
            }
            None => fault.into(),
        }
    }
}
