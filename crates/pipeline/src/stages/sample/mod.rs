//! `kind: sample`: simulated tempering, for each case of a sweep.

mod parts;
mod settings;
mod tallies;
mod traffic;
mod trajectory;
mod witness;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use ladderlift_sampling::{Case, Group, Job, Outcome, Tally};
use ladderlift_tempering::Engine;
use schemars::JsonSchema;

use parts::{Layout, PartWriter};
pub(super) use parts::{ROWS_IN_PART, prefix};
use settings::Settings;
pub(super) use witness::Unwatched;

use crate::Failure;
use crate::case::CaseId;
use crate::input::{Node, Problem};
use crate::plan::Reader;
use crate::stage::{Cost, Kind, Lineage, Output, Recheck, Stage, Work};
use crate::store::{CaseRecord, Stored, files};

pub(super) const KIND: Kind =
    Kind { name: "sample", version: 1, random: true, build, schema: Settings::json_schema };

struct Sample {
    settings: Settings,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let mut settings: Settings = node.parse()?;
    let weights = reader.stage(node, "weights", &["weights"])?;
    let lineage = settings.resolve(node, weights)?;
    Ok(Box::new(Sample { settings, lineage }))
}

/// A case with its weights.
struct Prepared {
    id: CaseId,
    case: Case,
    /// Leaves out the number of iterations, so that a run can be extended.
    key: String,
}

impl Sample {
    fn prepare(&self, work: &Work<'_>, cases: &[CaseId]) -> Result<Vec<Prepared>, Failure> {
        let mut ladders = BTreeMap::new();
        for rungs in BTreeSet::from_iter(cases.iter().map(|id| id.rungs)) {
            ladders.insert(
                rungs,
                super::weights::ladder(work.input(&self.settings.weights), &self.lineage, rungs)?,
            );
        }
        let prepare = |&id: &CaseId| {
            let (ladder, flip) =
                (ladders[&id.rungs].clone(), self.lineage.flip.filter(|_| id.is_lifted()));
            let model = self.lineage.system.settings();
            let key = work.case_key(&(
                model,
                id,
                ladder.betas(),
                ladder.weights(),
                self.settings.of_every_case(),
            ));
            let key =
                flip.map_or(key.clone(), |flip| files::hash_of_value(&(key, format!("{flip:?}"))));
            Ok(Prepared { id, case: Case::new(id.to_string(), ladder, id.kernel(flip)), key })
        };
        cases.iter().map(prepare).collect()
    }

    fn layout<'a>(&'a self, work: &'a Work<'_>, prepared: &'a Prepared) -> Layout<'a> {
        let (lineage, witness_at) = (&self.lineage, self.settings.opening().length());
        Layout { work, id: prepared.id, key: &prepared.key, lineage, witness_at }
    }

    fn start(
        &self,
        work: &Work<'_>,
        engine: &dyn Engine,
        case: CaseId,
        members: Range<usize>,
    ) -> Result<Group, Failure> {
        let (seed, start) = (work.seed().child(&case.label()), self.settings.start.into());
        Ok(Group::start(engine, seed, start, case.rungs, members, self.lineage.run.chains)?)
    }

    /// One job for each group of chains, from its checkpoint if it has one.
    fn jobs<'a>(
        &'a self,
        work: &'a Work<'_>,
        engine: &dyn Engine,
        cases: &'a [Prepared],
    ) -> Result<Vec<Job<'a, PartWriter<'a>>>, Failure> {
        let (chains, length) = (self.lineage.run.chains, self.settings.schedule().length());
        let mut jobs = Vec::new();
        for prepared in cases {
            for members in Group::deal(engine, chains) {
                let layout = self.layout(work, prepared);
                let (group, writer) = match PartWriter::resume(layout, members.clone(), length)? {
                    Some(resumed) => resumed,
                    None => {
                        let group = self.start(work, engine, prepared.id, members.clone())?;
                        let width = tallies::level_width(engine, &prepared.case.ladder);
                        let tally = self
                            .lineage
                            .run
                            .tallied
                            .then(|| Tally::new(chains, engine.observables().len(), width));
                        (group, PartWriter::new(layout, members, tally))
                    }
                };
                jobs.push(Job::new(&prepared.case, group, writer));
            }
        }
        Ok(jobs)
    }

    /// The iterations still to do, summed over chains.
    fn left(&self, jobs: &[Job<'_, PartWriter<'_>>]) -> f64 {
        let length = self.settings.schedule().length();
        jobs.iter()
            .map(|job| (length - job.group.done()) as f64 * job.group.chains().len() as f64)
            .sum()
    }

    fn sample(
        &self,
        work: &Work<'_>,
        engine: &dyn Engine,
        jobs: &mut [Job<'_, PartWriter<'_>>],
    ) -> Result<(), Failure> {
        work.monitor.expect_steps(self.left(jobs) * self.lineage.run.steps as f64);
        for schedule in [self.settings.opening(), self.settings.schedule()] {
            if ladderlift_sampling::run(engine, &schedule, jobs, &work.monitor)? == Outcome::Stopped
            {
                return Err(Failure::Interrupted);
            }
        }
        Ok(())
    }
}

impl Stage for Sample {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn cost(&self, work: Option<&Work<'_>>) -> Cost {
        let (run, length) = (self.lineage.run, self.settings.schedule().length());
        let done = |work: &Work<'_>| -> Result<f64, Failure> {
            let cases = self.prepare(work, &self.lineage.cases)?;
            cases.iter().map(|prepared| self.layout(work, prepared).iterations_saved(length)).sum()
        };
        let all = self.lineage.cases.len() as f64 * run.chains as f64 * length as f64;
        let left = all - work.and_then(|work| done(work).ok()).unwrap_or(0.0);
        let rows = left * run.rows() as f64 / length as f64;
        let numbers = self.lineage.observables.len() as f64;
        let value = if self.lineage.system.is_discrete() { 1.0 } else { 5.5 };
        let bytes_per_row = 2.0 + numbers * (value + if run.record_every > 1 { 5.5 } else { 0.0 });
        let seconds_per_iteration =
            run.steps as f64 * self.lineage.system.seconds_per_step() + 6e-8;
        let atoms =
            self.lineage.system.atoms().map_or(0, |atoms| atoms.structure.positions().len());
        let frames = run.trajectory_every.map_or(0.0, |every| left / every as f64);
        Cost {
            core_seconds: left * seconds_per_iteration + 2e-7 * rows,
            bytes: rows * bytes_per_row + frames * 12.0 * atoms as f64,
        }
    }

    fn case_keys(&self, work: &Work<'_>) -> Vec<String> {
        self.prepare(work, &self.lineage.cases)
            .into_iter()
            .flatten()
            .map(|prepared| prepared.key)
            .collect()
    }

    fn independent_cases(&self) -> usize {
        self.lineage.cases.len()
    }

    fn run_cases(&self, work: &Work<'_>, cases: Range<usize>) -> Result<(), Failure> {
        let engine = self.lineage.system.engine()?;
        let cases = self.prepare(work, self.lineage.cases.get(cases).unwrap_or_default())?;
        self.sample(work, &*engine, &mut self.jobs(work, &*engine, &cases)?)
    }

    fn recheck(&self, work: &Work<'_>, stored: &Stored) -> Result<Recheck, Failure> {
        witness::recheck(self, work, stored)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let engine = self.lineage.system.engine()?;
        let cases = self.prepare(work, &self.lineage.cases)?;
        let mut jobs = self.jobs(work, &*engine, &cases)?;
        self.sample(work, &*engine, &mut jobs)?;
        for job in &mut jobs {
            job.observer.hand_in(&job.group, &mut output.draft)?;
        }
        if self.lineage.run.tallied {
            tallies::write(
                jobs.iter().filter_map(|job| job.observer.tally()),
                &self.lineage,
                output,
            )?;
        }
        let groups: Vec<_> = jobs.iter().map(|job| job.observer.traffic()).collect();
        traffic::write(&groups, &self.lineage, output)?;
        let witnesses: Vec<_> = jobs.iter().filter_map(|job| job.observer.witness()).collect();
        for Prepared { id, key, .. } in &cases {
            let witness =
                witnesses.iter().find(|(case, _)| case == id).map(|&(_, own)| own.clone());
            let record = CaseRecord { key: key.clone(), warnings: Vec::new(), witness };
            output.cases.insert(id.label(), record);
        }
        Ok(())
    }
}
