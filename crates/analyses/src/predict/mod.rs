//! `kind: predict`: τ of any kernel, δ and K, from the density of states of one run.

mod density;
mod reading;
mod solver;

use std::collections::BTreeMap;
use std::sync::Arc;

use ladderlift_input::{Count, List, Node, Problem};
use ladderlift_prediction::Dynamics;
use ladderlift_records::{ByCase, CaseId, IdealTimes, STEPS};
use ladderlift_stage::{
    Cost, Deviation, FlipName, KernelName, Kind, Lineage, Output, Reader, Stage, Variant, Work,
    fully_lifted, sweep,
};
use ladderlift_store::{Failure, files};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::density::pooled_density;
use self::reading::Reading;
use self::solver::{Solution, Solver};
use crate::case_samples::Samples;

pub const KIND: Kind =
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
    /// The lineage of the samples.
    source: Lineage,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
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
    // A density of states belongs to a model, whatever its Γ.
    let mut variants: Vec<Variant> = source
        .variants
        .iter()
        .map(|own| Variant { swept: own.swept.without(STEPS), ..own.clone() })
        .collect();
    variants.dedup_by(|a, b| a.swept == b.swept);
    let cases = sweep(&variants, (&settings.kernel, &settings.delta, &sizes), node)?;
    let ladders = Arc::new(sizes.iter().map(|&rungs| (rungs, source.respaced(rungs))).collect());
    let source = Lineage { flip: settings.flip.and_then(FlipName::unless_usual), ..source };
    let lineage = Lineage { variants, ladders, cases, ..source.clone() };
    Ok(Box::new(Predict { settings, source, lineage }))
}

impl Predict {
    /// The solution for each case of the one variant of a `model`, in order.
    fn solve(
        &self,
        model: &Lineage,
        work: &Work<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Solution>, Failure> {
        let of_model = |case: &&CaseId| case.swept.without(STEPS) == model.variants[0].swept;
        let source =
            self.source.keeping(self.source.cases.iter().filter(of_model).cloned().collect());
        let samples = |case| Samples::new(work, work.input(&self.settings.samples), &source, case);
        let density = pooled_density(&Vec::from_iter(source.cases.iter().map(samples)))?;
        warnings.extend_from_slice(&density.doubts);
        let (readings, mut solved) =
            (self.settings.readings.as_deref().unwrap_or_default(), BTreeMap::new());
        for &rungs in model.ladders.keys() {
            let solver = Solver::new(&density, &source, rungs, warnings)?;
            let cases = model.cases.iter().enumerate().filter(|(_, case)| case.rungs == rungs);
            for cases in Vec::from_iter(cases).chunks(solver.most_at_once(rungs)) {
                let own = cases.par_iter().with_max_len(1).map(|&(index, case)| {
                    work.monitor.go_on()?;
                    let times = solver.solve(case, readings);
                    work.monitor.advanced(1);
                    Ok((index, times))
                });
                solved.extend(own.collect::<Result<Vec<_>, Failure>>()?);
            }
        }
        Ok(solved.into_values().collect())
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
        let (mut limits, mut times, mut readings) =
            (ByCase::default(), ByCase::default(), ByCase::default());
        let mut warnings = Vec::new();
        work.monitor.expect_steps(self.lineage.cases.len() as f64);
        for model in self.lineage.by_variant() {
            for (case, solution) in
                model.cases.iter().zip(self.solve(&model, work, &mut warnings)?)
            {
                warnings.extend(
                    solution.ideal.beta.doubt.iter().map(|doubt| format!("{case}: {doubt}")),
                );
                limits.push(case, IdealTimes::from(&solution.ideal));
                times.0.push((case.clone(), solution.times));
                readings.0.push((case.clone(), solution.readings));
            }
        }
        output.record("predictions".into(), String::new(), warnings);
        output.rows(&self.lineage, &limits)?;
        output.rows(&self.lineage, &times)?;
        self.settings.readings.as_ref().map_or(Ok(()), |_| output.rows(&self.lineage, &readings))
    }
}
