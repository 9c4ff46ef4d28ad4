//! The cases of one variant. They share an engine and a schedule, and so run in the same batches.

use std::ops::Range;

use ladderlift_sampling::{Case, Group, Job, Outcome, Schedule, Tally};
use ladderlift_tables::records::{ByCase, CaseId, Weight};
use ladderlift_tables::store::{Failure, files};
use ladderlift_tempering::Engine;

use super::layout::CaseLayout;
use super::parts::PartWriter;
use super::settings::Settings;
use super::sources::Sources;
use super::tallies::level_width;
use crate::simulation::announce;
use crate::stage::{Lineage, Storage, Work};

/// Each group has files of its own, so a case with more of the engine's groups joins them.
pub(crate) const MOST_GROUPS: usize = 128;

/// A case with its weights.
pub(crate) struct PreparedCase {
    pub(crate) id: CaseId,
    pub(crate) case: Case,
    pub(crate) sources: Sources,
    /// The one rung whose frames are kept, if not all are.
    pub(crate) framed_rung: Option<usize>,
}

pub(crate) struct Campaign<'a> {
    settings: &'a Settings,
    pub(crate) work: &'a Work<'a>,
    /// It has the one variant.
    pub(crate) lineage: Lineage,
    pub(crate) cases: Vec<PreparedCase>,
}

impl<'a> Campaign<'a> {
    pub(crate) fn new(
        settings: &'a Settings,
        lineage: Lineage,
        work: &'a Work<'a>,
        weights: &ByCase<Weight>,
    ) -> Result<Self, Failure> {
        let prepare = |id: &CaseId| {
            let (mut case, flip) =
                (lineage.to_run(weights, id)?, lineage.flip.filter(|_| id.is_lifted()));
            let (model, shared) =
                (lineage.system().settings(), settings.of_every_case(lineage.run()));
            case.origins = settings.origin;
            let what = (model, id, case.ladder.betas(), case.ladder.weights(), shared);
            let framed_rung = settings.framed_rungs.get(&id.rungs).copied();
            let storage = lineage.run().storage;
            let key_at = |version| {
                let options = [
                    flip.map(|flip| files::json(&format!("{flip:?}"))),
                    case.origins.as_ref().map(files::json),
                    framed_rung.as_ref().map(files::json),
                    (storage != Storage::Full).then(|| files::json(&storage)),
                ];
                work.case_key(version, &what, &options)
            };
            let length = settings.schedule(lineage.run()).length();
            let sources = Sources::find(work, (id, lineage.correction_of(id)), length, key_at);
            Ok(PreparedCase { id: id.clone(), case, sources, framed_rung })
        };
        let cases = lineage.cases.iter().map(prepare).collect::<Result<_, Failure>>()?;
        Ok(Self { settings, work, lineage, cases })
    }

    pub(crate) fn schedule(&self) -> Schedule {
        self.settings.schedule(self.lineage.run())
    }

    pub(crate) fn opening(&self) -> Schedule {
        self.settings.opening(self.lineage.run())
    }

    fn layout<'c>(
        &'c self,
        PreparedCase { id, sources, framed_rung, .. }: &'c PreparedCase,
    ) -> CaseLayout<'c> {
        CaseLayout {
            work: self.work,
            id,
            sources,
            lineage: &self.lineage,
            framed_rung: *framed_rung,
            witness_at: self.opening().length(),
            length: self.schedule().length(),
        }
    }

    /// The chains of each group. Work that has begun keeps its groups, whichever version dealt them.
    fn deal(&self, engine: &dyn Engine, prepared: &PreparedCase) -> Vec<Range<usize>> {
        let run = self.lineage.run();
        let size = self.layout(prepared).group_size().unwrap_or_else(|| {
            let groups = prepared.case.deal(engine, run.chains);
            // A group's trajectory is that of its one chain.
            let joined = run.trajectory_every.map_or(groups.len().div_ceil(MOST_GROUPS), |_| 1);
            joined * groups[0].len()
        });
        (0..run.chains).step_by(size).map(|first| first..run.chains.min(first + size)).collect()
    }

    /// A group of a `case`'s chains, fresh from their seed.
    pub(crate) fn start(
        &self,
        engine: &dyn Engine,
        PreparedCase { id, case, .. }: &PreparedCase,
        members: Range<usize>,
    ) -> Result<Group, Failure> {
        let (seed, start) =
            (self.work.seed(&id.swept).child(&id.stream()), self.settings.start.into());
        case.start(engine, seed, start, members, self.lineage.run().chains).map_err(Failure::other)
    }

    /// The iterations that are in no checkpoint yet, summed over chains and replicas.
    pub(crate) fn iterations_left(&self) -> f64 {
        let (chains, length) = (self.lineage.run().chains, self.schedule().length());
        let engine = self.lineage.system().engine();
        let left = |prepared: &PreparedCase| {
            let groups =
                engine.as_ref().map_or(Vec::new(), |engine| self.deal(&**engine, prepared));
            let saved = groups.iter().filter_map(|members| {
                let saved = self.layout(prepared).furthest(members, |own| Ok(own.unwrap_or(None)));
                Some(saved.ok()??.0.done() as f64 * members.len() as f64)
            });
            prepared.id.replicas() as f64 * (chains as f64 * length as f64 - saved.sum::<f64>())
        };
        self.cases.iter().map(left).sum()
    }

    /// Whether each group has its last checkpoint, and the parts that this lists.
    pub(crate) fn is_saved(&self) -> bool {
        let Ok(engine) = self.lineage.system().engine() else { return false };
        self.cases.iter().all(|prepared| {
            let layout = self.layout(prepared);
            self.deal(&*engine, prepared).iter().all(|members| {
                let saved = layout.furthest(members, |own| {
                    Ok(own.and_then(|own| layout.intact(own)).unwrap_or(None))
                });
                saved.is_ok_and(|own| own.is_some_and(|(group, _)| group.done() == layout.length))
            })
        })
    }

    /// Runs each group of chains to its end, from its checkpoint if it has one.
    pub(crate) fn run(&self) -> Result<Vec<Job<'_, PartWriter<'_>>>, Failure> {
        let (engine, run) = (self.lineage.system().engine()?, self.lineage.run());
        let mut jobs = Vec::new();
        for prepared in &self.cases {
            for members in self.deal(&*engine, prepared) {
                self.work.monitor.go_on()?;
                let layout = self.layout(prepared);
                let (group, writer) = match PartWriter::resume(layout, members.clone())? {
                    Some(resumed) => resumed,
                    None => {
                        let group = self.start(&*engine, prepared, members.clone())?;
                        let width = level_width(&*engine, prepared.case.ladder.betas());
                        let tally = run
                            .tallied
                            .then(|| Tally::new(run.chains, engine.observables().len(), width));
                        (group, PartWriter::new(layout, members, tally))
                    }
                };
                jobs.push(Job::new(&prepared.case, group, writer));
            }
        }
        let mut unfinished = Vec::from_iter(
            jobs.iter_mut().filter(|job| job.group.done() < self.schedule().length()),
        );
        let platform = unfinished.first().and_then(|_| announce(&*engine, self.work));
        for platforms in unfinished.iter_mut().map(|job| &mut job.observer.ledger.platforms) {
            platforms.extend(platform.clone().filter(|own| !platforms.contains(own)));
        }
        for schedule in [self.opening(), self.schedule()] {
            let outcome =
                ladderlift_sampling::run(&*engine, &schedule, &mut jobs, self.work.monitor);
            if outcome.map_err(Failure::other)? == Outcome::Stopped {
                return Err(Failure::Interrupted);
            }
        }
        Ok(jobs)
    }
}
