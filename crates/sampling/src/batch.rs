//! The tempering loop, for all the jobs that share one batch.

use std::time::{Duration, Instant};

use ladderlift_tempering::{Batch, Engine, Fault, Scratch};

use crate::{Control, Error, Frame, Job, Measurement, Observer, Schedule};

const REPORT_EVERY: Duration = Duration::from_millis(100);

/// Runs `jobs` until one is finished, `control` stops them, or they give way at a checkpoint.
pub(crate) fn run<O: Observer>(
    engine: &dyn Engine,
    schedule: &Schedule,
    jobs: &mut [&mut Job<'_, O>],
    control: &dyn Control,
    gives_way: &dyn Fn() -> bool,
) -> Result<(), Error> {
    let furthest = jobs.iter().map(|job| job.group.done).max().unwrap_or(0);
    Running::load(engine, schedule, jobs)?.run(schedule.length() - furthest, control, gives_way)
}

struct Running<'r, 'j, 'c, O> {
    batch: Box<dyn Batch + 'r>,
    schedule: &'r Schedule,
    jobs: &'r mut [&'j mut Job<'c, O>],
    /// The values of one chain: its energy and its observables.
    width: usize,
    betas: Vec<f64>,
    values: Vec<f64>,
    scratch: Scratch,
}

impl<'r, 'j, 'c, O: Observer> Running<'r, 'j, 'c, O> {
    fn load(
        engine: &'r dyn Engine,
        schedule: &'r Schedule,
        jobs: &'r mut [&'j mut Job<'c, O>],
    ) -> Result<Self, Error> {
        let snapshots: Vec<_> = jobs.iter().map(|job| &job.group.configurations).collect();
        let batch = engine.load(&snapshots)?;
        let chains: usize = jobs.iter().map(|job| job.group.positions.len()).sum();
        let width = 1 + engine.observables().len();
        let (betas, values) = (Vec::with_capacity(chains), vec![0.0; chains * width]);
        Ok(Self { batch, schedule, jobs, width, betas, values, scratch: Scratch::default() })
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
        let mut values = &self.values[..];
        for job in self.jobs.iter_mut() {
            let own;
            (own, values) = values.split_at(job.group.positions.len() * self.width);
            if let Some((observer, measurement)) = observed(job, self.schedule, own) {
                observer.iteration(measurement)?;
            }
            let (case, group) = (job.case, &mut job.group);
            if group.done >= self.schedule.equilibration {
                let ladder = job.observer.ladder().unwrap_or(&case.ladder);
                let chains = group.positions.iter_mut().zip(&mut group.generators);
                for ((position, rng), values) in chains.zip(own.chunks_exact(self.width)) {
                    let mut target = ladder.given(values[0], &mut self.scratch);
                    *position = case.kernel.draw(&mut target, *position, rng);
                }
            }
            group.done += 1;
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
            let steps = self.schedule.measure_every.unwrap_or(left).min(left);
            let moved = self
                .batch
                .advance(&self.betas, steps)
                .and_then(|()| self.batch.measure(&mut self.values));
            moved.map_err(|fault| self.locate(fault))?;
            if let Some(chain) =
                self.values.iter().step_by(self.width).position(|energy| !energy.is_finite())
            {
                return Err(
                    self.locate(Fault::in_chain(chain, "the energy is not a finite number"))
                );
            }
            if self.schedule.measure_every.is_some() {
                self.observe_step()?;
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
                        let positions = &self.batch.coordinates(chain)?;
                        let unit_cell = self.batch.unit_cell(chain)?;
                        job.observer.whole_frame(Frame { iteration, positions, unit_cell });
                    }
                }
            }
            first += chains;
        }
        Ok(())
    }

    fn observe_step(&mut self) -> Result<(), Error> {
        let mut values = &self.values[..];
        for job in self.jobs.iter_mut() {
            let own;
            (own, values) = values.split_at(job.group.positions.len() * self.width);
            if let Some((observer, measurement)) = observed(job, self.schedule, own) {
                observer.step(measurement)?;
            }
        }
        Ok(())
    }

    fn save(&mut self) -> Result<(), Error> {
        for (job, snapshot) in self.jobs.iter_mut().zip(self.batch.save()?) {
            job.group.configurations = snapshot;
            job.observer.save(&job.group)?;
        }
        Ok(())
    }

    fn locate(&self, fault: Fault) -> Error {
        let mut chains =
            self.jobs.iter().flat_map(|job| job.group.chains().map(move |chain| (job, chain)));
        match fault.chain.and_then(|index| chains.nth(index)) {
            Some((job, chain)) => {
                let step = job.group.done * self.schedule.steps;
                Error::Chain { case: job.case.name.clone(), chain, step, cause: fault.cause }
            }
            None => fault.into(),
        }
    }
}

/// The job's observer and what it is to see, once the burn-in is over.
fn observed<'a, O>(
    job: &'a mut Job<'_, O>,
    schedule: &Schedule,
    values: &'a [f64],
) -> Option<(&'a mut O, Measurement<'a>)> {
    let iteration = schedule.observed(job.group.done + 1);
    let (first_chain, positions) = (job.group.chains().start, &job.group.positions[..]);
    let measurement =
        Measurement { iteration, first_chain, ladder: &job.case.ladder, positions, values };
    (iteration > 0).then_some((&mut job.observer, measurement))
}
