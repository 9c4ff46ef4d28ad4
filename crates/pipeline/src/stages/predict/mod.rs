//! `kind: predict`: τ of any kernel, δ and K, from the density of states of one run.

mod density;
mod reading;
mod solve;

use std::collections::BTreeMap;
use std::sync::Arc;

use ladderlift_prediction::Dynamics;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) use self::density::Density;
use self::reading::Reading;
pub(crate) use self::solve::Solver;
use self::solve::Time;
use super::ladder;
use super::selection::{Deviation, FlipName, KernelName, fully_lifted, sweep};
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Count, List, Node, Problem};
use crate::plan::Reader;
use crate::stage::{Cost, Kind, Lineage, Output, Stage, Work};
use crate::store::files;
use crate::table::{Row, Table, Value, cells};

pub(super) const KIND: Kind =
    Kind { name: "predict", version: 1, random: false, build, schema: Settings::json_schema };

/// τ without sampling, for every combination of kernel, δ and K.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` stage whose density of states is used.
    samples: String,
    /// The moves on the ladder (all).
    #[serde(default = "KernelName::all_that_move")]
    kernel: List<KernelName>,
    /// δ of the lifted kernels, from 0 to 1.
    #[serde(default = "fully_lifted")]
    delta: List<Deviation>,
    /// The flip of the lifted kernels (tcv).
    flip: Option<FlipName>,
    /// The numbers of rungs, over the run's range (those of the run's weights).
    rungs: Option<List<Count<2, { Dynamics::MOST_RUNGS as u64 }>>>,
    /// Other readings of the paper's kernels, for the table `readings` (none).
    readings: Option<List<Reading>>,
}

struct Predict {
    settings: Settings,
    /// That of the samples.
    source: Lineage,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let source = reader.samples_on_a_ladder(node)?;
    if settings.kernel.iter().any(|kernel| kernel.0.name() == "fixed") {
        return Err(node.fault("kernel", "`fixed` never moves, so β has no τ under it"));
    }
    if source.ladders.contains_key(&1) {
        return Err(node.fault("samples", "a pilot needs at least two rungs"));
    }
    let sizes: Vec<usize> = match &settings.rungs {
        Some(rungs) => rungs.iter().map(|rungs| rungs.size()).collect(),
        None => source.ladders.keys().copied().collect(),
    };
    if sizes.iter().any(|&size| size > Dynamics::MOST_RUNGS) {
        let most = Dynamics::MOST_RUNGS;
        return Err(node.problem(format!("give `rungs`: a prediction has at most {most}")));
    }
    let cases = sweep(&settings.kernel, &settings.delta, &sizes, node)?;
    let ladders = sizes.iter().map(|&rungs| (rungs, ladder::respaced(&source, rungs))).collect();
    let source = Lineage { flip: settings.flip.and_then(FlipName::unless_usual), ..source.clone() };
    let lineage = Lineage { ladders: Arc::new(ladders), cases, ..source.clone() };
    Ok(Box::new(Predict { settings, source, lineage }))
}

/// One case's times: as we read the kernel, and under each other reading.
struct Solved {
    ideal: Vec<Time>,
    /// Empty unless the model has a grid.
    finite: Vec<Time>,
    readings: Vec<(Reading, Vec<Time>)>,
}

impl Predict {
    fn solve(&self, solver: &Solver<'_>, case: CaseId) -> Solved {
        let (ideal, finite) = (solver.ideal(case, None), solver.finite(case, None));
        let reread = |&reading: &Reading| {
            let times = match (reading.changes(case), finite.is_empty()) {
                (true, true) => solver.ideal(case, Some(reading)),
                (true, false) => solver.finite(case, Some(reading)),
                (false, true) => ideal.clone(),
                (false, false) => finite.clone(),
            };
            (reading, times)
        };
        let readings = self.settings.readings.iter().flat_map(|list| list.iter());
        Solved { readings: readings.map(reread).collect(), ideal, finite }
    }

    fn write(&self, solved: &BTreeMap<usize, Solved>, output: &mut Output) -> Result<(), Failure> {
        let mut predictions = predictions_table();
        let by_observable = CaseId::table().texts(&["observable"]);
        let mut times = by_observable.floats(&["steps", "tau", "tau_error"]).flags(&["reliable"]);
        let mut readings = times.clone().texts(&["variant"]);
        for (&case, Solved { ideal, finite, readings: reread }) in
            self.lineage.cases.iter().zip(solved.values())
        {
            predictions.push(case.row(ideal_cells(ideal)));
            ideal.iter().chain(finite).for_each(|time| times.push(case.row(time.cells())));
            for (reading, own) in reread {
                for time in own {
                    readings.push(case.row(time.cells()).chain(cells![reading.description()]));
                }
            }
        }
        output.table("predictions", &predictions)?;
        output.table("tau", &times)?;
        self.settings.readings.as_ref().map_or(Ok(()), |_| output.table("readings", &readings))
    }
}

impl Stage for Predict {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn cost(&self, _: Option<&Work<'_>>) -> Cost {
        let solves = self.lineage.cases.iter().map(|case| 8e-6 * (case.rungs as f64).powi(2));
        Cost { core_seconds: solves.sum(), bytes: 0.0 }
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let density = Density::of(work.input(&self.settings.samples), &self.source)?;
        let (mut solved, mut warnings) = (BTreeMap::new(), density.doubts.clone());
        work.monitor.expect_steps(self.lineage.cases.len() as f64);
        for &rungs in self.lineage.ladders.keys() {
            let solver = Solver::new(&density, &self.source, rungs, &mut warnings)?;
            let cases =
                self.lineage.cases.iter().enumerate().filter(|(_, case)| case.rungs == rungs);
            for cases in Vec::from_iter(cases).chunks(solver.most_at_once(rungs)) {
                let own = cases.par_iter().with_max_len(1).map(|&(index, &case)| {
                    work.monitor.go_on()?;
                    let times = self.solve(&solver, case);
                    work.monitor.advance(1);
                    Ok((index, times))
                });
                solved.extend(own.collect::<Result<Vec<_>, Failure>>()?);
            }
        }
        for (case, solved) in self.lineage.cases.iter().zip(solved.values()) {
            warnings.extend(solved.ideal[0].doubt.iter().map(|doubt| format!("{case}: {doubt}")));
        }
        output.record("predictions".into(), String::new(), warnings);
        self.write(&solved, output)
    }
}

/// The empty table `predictions`.
pub(crate) fn predictions_table() -> Table {
    let numbers = ["tau_beta", "tau_beta_error", "tau_energy", "tau_energy_error"];
    CaseId::table().floats(&numbers).flags(&["reliable"])
}

/// Its cells after the ◆ columns, from a case's `ideal` times.
pub(crate) fn ideal_cells(ideal: &[Time]) -> [Value; 5] {
    let (beta, energy) = (&ideal[0], &ideal[1]);
    cells![beta.tau, beta.error, energy.tau, energy.error, beta.reliable]
}

/// Among the `rows` of `tau` or `readings`, that for runs of so many `steps`, or else the ideal limit.
pub(super) fn prediction<'t>(
    rows: impl Iterator<Item = Row<'t>>,
    case: CaseId,
    observable: &str,
    steps: u64,
) -> Option<Row<'t>> {
    let own = rows.filter(|row| case.owns(row) && row.text("observable") == observable);
    own.filter(|row| row.number("steps") == steps as f64 || row.number("steps").is_nan()).last()
}

/// The different values of `variant` in a table, in order.
pub(super) fn variants(table: &Table) -> Vec<&str> {
    let mut variants = Vec::new();
    for variant in table.rows().map(|row| row.text("variant")) {
        variants.extend((!variants.contains(&variant)).then_some(variant));
    }
    variants
}
