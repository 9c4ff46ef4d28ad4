//! `kind: sample`: simulated or parallel tempering, for each case of a sweep.

mod campaign;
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

use ladderlift_input::{Node, Problem};
use ladderlift_records::CaseId;
use ladderlift_sampling::Job;
use ladderlift_stage::{Cost, Kind, Lineage, Output, Reader, Recheck, Stage, Storage, Work};
use ladderlift_store::{CaseRecord, Failure, Stored, files};
use schemars::JsonSchema;

use self::campaign::{Campaign, Prepared};
use self::one_rung::FrameTable;
use self::parts::PartWriter;
use self::settings::Settings;
use self::tallies::TallyTables;
use self::traffic::TrafficTables;

pub const KIND: Kind =
    Kind { name: "sample", version: 4, random: true, build, schema: Settings::json_schema };

struct Sample {
    settings: Settings,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let mut settings: Settings = node.parse()?;
    let weights = reader.stage(node, "weights", &["weights"])?;
    let lineage = settings.resolve(node, weights)?;
    Ok(Box::new(Sample { settings, lineage }))
}

impl Sample {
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

/// A column of few values takes about a byte a row, and a rounded one about two.
fn bytes_in_row(lineage: &Lineage) -> f64 {
    let (variant, names) = (&lineage.variants[0], &lineage.observables);
    let kept = names.iter().filter(|name| !variant.leaves_out(name)).count();
    let value = match (variant.system.is_discrete(), variant.rounds_rows(), variant.run.storage) {
        (true, ..) => 1.0,
        (_, true, _) => 2.0,
        (.., Storage::Full) => 5.5,
        _ => 8.0,
    };
    let mean = if variant.run.storage == Storage::Full { 5.5 } else { 1.5 };
    let means = if variant.run.record_every > 1 { names.len() as f64 * mean } else { 0.0 };
    2.0 + kept as f64 * value + means
}

type Finish<'a> =
    &'a mut dyn FnMut(&Campaign<'_>, &mut [Job<'_, PartWriter<'_>>]) -> Result<(), Failure>;

impl Stage for Sample {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn earlier_version(&self) -> Option<u32> {
        Some(self.lineage.stream_version())
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn cost(&self, work: Option<&Work<'_>>) -> Cost {
        let campaigns = work.and_then(|work| self.campaigns(work, &self.lineage.cases).ok());
        let mut cost = Cost::default();
        for (index, variant) in self.lineage.by_variant().enumerate() {
            let (run, system) = (variant.run(), variant.system());
            let length = self.settings.schedule(run).length() as f64;
            let all = variant.cases.iter().map(CaseId::replicas).sum::<usize>() as f64
                * run.chains as f64
                * length;
            let left = campaigns.as_ref().map_or(all, |all| all[index].iterations_left());
            let rows = left * run.rows() as f64 / length;
            let atoms = system.atoms().map_or(0, |atoms| atoms.structure.positions().len());
            let mut frames = run.trajectory_every.map_or(0.0, |every| left / every as f64);
            if !self.settings.framed_rungs.is_empty() {
                let shares = variant.cases.iter().map(|case| 1.0 / case.rungs as f64);
                frames *= shares.sum::<f64>() / variant.cases.len() as f64;
            }
            cost.core_seconds +=
                left * (run.steps as f64 * system.seconds_per_step() + 6e-8) + 2e-7 * rows;
            cost.bytes += rows * bytes_in_row(&variant);
            cost.bytes += frames * 12.0 * atoms as f64;
        }
        cost
    }

    fn case_keys(&self, work: &Work<'_>) -> Vec<String> {
        let campaigns = self.campaigns(work, &self.lineage.cases).unwrap_or_default();
        campaigns
            .into_iter()
            .flat_map(|own| own.cases)
            .map(|prepared| prepared.sources.key)
            .collect()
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
        let mut frames = FrameTable::default();
        self.sample(work, &self.lineage.cases, &mut |campaign, jobs| {
            let by_case = jobs.chunk_by_mut(|a, b| std::ptr::eq(a.case, b.case));
            for (Prepared { id, sources, framed_rung, .. }, jobs) in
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
                let warnings =
                    Vec::from_iter(framed_rung.and_then(|rung| frames.add(id, rung, jobs)));
                let record = CaseRecord { key: sources.key.clone(), warnings, witness };
                output.spent.push(sources.unfinished.clone());
                output.cases.insert(id.label(), record);
            }
            Ok(())
        })?;
        if self.lineage.run().tallied {
            tallies.write(&self.lineage, output)?;
        }
        if !self.settings.framed_rungs.is_empty() {
            output.rows(&self.lineage, &frames.0)?;
        }
        traffic.write(&self.lineage, output)
    }
}
