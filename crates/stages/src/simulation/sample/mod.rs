//! `kind: sample`: simulated or parallel tempering, for each case of a sweep.

mod campaign;
mod cost;
mod layout;
mod ledger;
mod one_rung;
mod parts;
mod recheck;
mod settings;
mod sources;
mod tallies;
mod traffic;
mod trajectory;

use std::ops::Range;

use ladderlift_sampling::Job;
use ladderlift_tables::records::{ByCase, CaseId, distinct};
use ladderlift_tables::store::{CaseRecord, Failure, Stored, files};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;

use self::campaign::{Campaign, PreparedCase};
use self::one_rung::list_frames;
use self::parts::PartWriter;
use self::settings::Settings;
use self::tallies::TallyTables;
use self::traffic::TrafficTables;
use crate::stage::{Cost, Kind, Lineage, Output, Reader, Recheck, Stage, Work};
use crate::yaml::Node;

pub const KIND: Kind =
    Kind { name: "sample", version: 1, random: true, build, schema: Settings::json_schema };

struct Sampling {
    settings: Settings,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let mut settings: Settings = node.parse()?;
    let weights = reader.stage(node, "weights", &["weights"])?;
    let lineage = settings.resolve(node, weights.clone())?;
    if lineage.run().tallied {
        tallies::check_levels(&weights).map_err(|cause| node.fault("measure_every", cause))?;
    }
    Ok(Box::new(Sampling { settings, lineage }))
}

impl Sampling {
    /// These `cases`, variant by variant.
    fn campaigns<'a>(
        &'a self,
        work: &'a Work<'a>,
        cases: &[CaseId],
    ) -> Result<Vec<Campaign<'a>>, Failure> {
        let weights = self.lineage.read(work.input(&self.settings.weights))?;
        let lineage = self.lineage.keeping(cases.into());
        lineage.by_variant().map(|own| Campaign::new(&self.settings, own, work, &weights)).collect()
    }

    /// Runs the `cases` to their end, and gives each variant's finished jobs to `finish`.
    fn sample(&self, work: &Work<'_>, cases: &[CaseId], finish: Finish<'_>) -> Result<(), Failure> {
        let campaigns = self.campaigns(work, cases)?;
        let left =
            campaigns.iter().map(|own| own.iterations_left() * own.lineage.run().steps as f64);
        work.monitor.expect_steps(left.sum());
        parts::keep_freed_memory();
        for campaign in &campaigns {
            finish(campaign, &mut campaign.run()?)?;
        }
        Ok(())
    }
}

type Finish<'a> =
    &'a mut dyn FnMut(&Campaign<'_>, &mut [Job<'_, PartWriter<'_>>]) -> Result<(), Failure>;

impl Stage for Sampling {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn stream_version(&self) -> u32 {
        self.lineage.stream_version()
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn cost(&self, work: Option<&Work<'_>>) -> Cost {
        let campaigns = work.and_then(|work| self.campaigns(work, &self.lineage.cases).ok());
        let left = campaigns.map(|all| Vec::from_iter(all.iter().map(Campaign::iterations_left)));
        cost::of_sampling(&self.settings, &self.lineage, left.as_deref())
    }

    fn case_keys(&self, work: &Work<'_>) -> Vec<String> {
        let campaigns = self.campaigns(work, &self.lineage.cases).unwrap_or_default();
        let cases = campaigns.into_iter().flat_map(|own| own.cases);
        cases.map(|prepared| prepared.sources.key).collect()
    }

    fn independent_cases(&self) -> usize {
        self.lineage.cases.len()
    }

    fn run_cases(&self, work: &Work<'_>, cases: Range<usize>) -> Result<(), Failure> {
        self.sample(work, self.lineage.cases.get(cases).unwrap_or_default(), &mut |_, _| Ok(()))
    }

    fn cases_are_saved(&self, work: &Work<'_>) -> bool {
        self.campaigns(work, &self.lineage.cases)
            .is_ok_and(|all| all.iter().all(Campaign::is_saved))
    }

    fn recheck(&self, work: &Work<'_>, stored: &Stored) -> Result<Recheck, Failure> {
        recheck::sample_again(&self.campaigns(work, &self.lineage.cases)?, stored)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let (mut tallies, mut traffic) = (TallyTables::default(), TrafficTables::default());
        let mut frames = ByCase::default();
        self.sample(work, &self.lineage.cases, &mut |campaign, jobs| {
            let engine = campaign.lineage.system().engine()?;
            let by_case = jobs.chunk_by_mut(|a, b| std::ptr::eq(a.case, b.case));
            for (PreparedCase { id, sources, framed_rung, .. }, jobs) in
                campaign.cases.iter().zip(by_case)
            {
                for job in jobs.iter_mut() {
                    job.observer.hand_in(&job.group, &mut output.draft)?;
                    if let Some(tally) = &job.observer.ledger.tally {
                        tallies.add(id, tally, &self.lineage)?;
                    }
                }
                let counts = jobs.iter().map(|job| job.observer.ledger.traffic.as_ref());
                // A group that went on from a checkpoint with no counts leaves its case out.
                if let Some(counts) = counts.collect::<Option<Vec<_>>>() {
                    traffic.add(id, &counts, campaign.lineage.run());
                }
                let witness = jobs[0].observer.ledger.witness.clone();
                let warning = framed_rung.and_then(|rung| list_frames(&mut frames, id, rung, jobs));
                let of_chains = distinct(jobs.iter().flat_map(|job| job.group.warnings(&*engine)));
                let warnings = warning
                    .into_iter()
                    .chain(of_chains.iter().map(|own| format!("{id}: {own}")))
                    .collect();
                let platforms =
                    distinct(jobs.iter().flat_map(|job| job.observer.ledger.platforms.clone()));
                let record = CaseRecord { key: sources.key.clone(), warnings, witness, platforms };
                output.spent.push(sources.unfinished.clone());
                output.cases.insert(id.label(), record);
            }
            Ok(())
        })?;
        if self.lineage.run().tallied {
            tallies.write(&self.lineage, output)?;
        }
        if !self.settings.framed_rungs.is_empty() {
            output.rows(&self.lineage, &frames)?;
        }
        traffic.write(&self.lineage, output)
    }
}
