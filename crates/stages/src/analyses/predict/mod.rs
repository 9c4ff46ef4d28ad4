//! `kind: predict`: τ of any kernel, δ and K, from the density of states and the memory of one run.

mod cost;
mod density;
mod pilot;
mod reading;
mod solved;
mod tables;

use std::sync::Arc;

use ladderlift_prediction::{Dynamics, Pilot, PilotFacts};
use ladderlift_tables::records::{CaseId, STEPS};
use ladderlift_tables::store::{Failure, files};
use ladderlift_userdata::{PredictedCase, Problem, limits};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::density::pooled_density;
use self::reading::Reading;
use self::tables::{TOTAL_ENERGY, Tables};
use crate::analyses::case_samples::Samples;
use crate::stage::{
    Cost, Deviation, FlipName, KernelName, Kind, Lineage, Output, Reader, Stage, Variant, Work,
    fully_lifted, sweep,
};
use crate::yaml::{Count, List, Node};

pub const KIND: Kind =
    Kind { name: "predict", version: 3, random: false, build, schema: Settings::json_schema };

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
    /// False for the ideal limit alone, without the times that the energy's memory leads one to expect (true).
    memory: Option<bool>,
    /// The pilot's rows from one rung move to the next (1, or as its changes of rung show).
    rows_per_move: Option<Count<1, { limits::ITERATIONS }>>,
    /// Predict for a system so many times as large, of the same stuff (1).
    size: Option<f64>,
}

impl Settings {
    fn has_memory(&self) -> bool {
        self.memory != Some(false)
    }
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
    if settings.kernel.iter().any(|kernel| kernel.name() == "fixed") {
        return Err(node.fault("kernel", "`fixed` never moves, so β has no τ under it"));
    }
    if let Some(kernel) = settings.kernel.iter().find(|own| matches!(own, KernelName::Parallel(_)))
    {
        return Err(node.fault(
            "kernel",
            format!("only simulated tempering is predicted, and `{}` is parallel", kernel.name()),
        ));
    }
    if source.ladders().contains_key(&1) {
        return Err(node.fault("samples", "a pilot needs at least two rungs"));
    }
    if settings.size.is_some_and(|size| size <= 0.0) {
        return Err(node.fault("size", "it must be positive"));
    }
    if !settings.has_memory() && (settings.size.is_some() || settings.rows_per_move.is_some()) {
        return Err(node.fault("memory", "`size` and `rows_per_move` need the memory"));
    }
    let sizes =
        settings.rungs.as_ref().map(|rungs| Vec::from_iter(rungs.iter().map(|rungs| rungs.size())));
    let own_sizes = source.variants.iter().flat_map(|own| own.ladders.keys());
    if sizes.is_none() && own_sizes.copied().any(|size| size > Dynamics::MOST_RUNGS) {
        let most = Dynamics::MOST_RUNGS;
        return Err(node.problem(format!("give `rungs`: a prediction has at most {most}")));
    }
    // A density of states belongs to a model, whatever its Γ.
    let variant = |own: Lineage| {
        let sizes = sizes.clone().unwrap_or_else(|| own.ladders().keys().copied().collect());
        let ladders =
            Arc::new(sizes.into_iter().map(|rungs| (rungs, own.respaced(rungs))).collect());
        Variant { swept: own.variants[0].swept.without(STEPS), ladders, ..own.variants[0].clone() }
    };
    let mut variants = Vec::from_iter(source.by_variant().map(variant));
    variants.dedup_by(|a, b| a.swept == b.swept);
    let cases = sweep(&variants, (&settings.kernel, &settings.delta, sizes.as_deref()), node)?;
    let source = Lineage { flip: settings.flip.and_then(FlipName::unless_usual), ..source };
    let mut lineage = Lineage { variants: variants.into(), cases, ..source.clone() };
    if source.system().kinetic().is_some() && !lineage.observables.contains(&TOTAL_ENERGY.into()) {
        lineage.observables.push(TOTAL_ENERGY.into());
    }
    Ok(Box::new(Predict { settings, source, lineage }))
}

impl Predict {
    /// Adds the one variant of a `model` to the `tables`.
    fn solve(
        &self,
        model: &Lineage,
        work: &Work<'_>,
        tables: &mut Tables,
        warnings: &mut Vec<String>,
    ) -> Result<(), Failure> {
        let of_model = |case: &&CaseId| case.swept.without(STEPS) == model.variants[0].swept;
        let source =
            self.source.keeping(self.source.cases.iter().filter(of_model).cloned().collect());
        let samples = |case| Samples::new(work.input(&self.settings.samples), &source, case);
        let samples = Vec::from_iter(source.cases.iter().map(samples));
        let density = pooled_density(&samples)?;
        let betas = &source.ladders()[&density.rungs];
        let rows_per_move = self.settings.rows_per_move.map(Count::size);
        let facts = PilotFacts { rows_per_move, size: self.settings.size, ..PilotFacts::default() };
        let pilot = match self.settings.has_memory() {
            true => pilot::with_memory(&samples, density, facts)?,
            false => Pilot::without_memory(density, source.system().boltzmann()),
        };
        warnings.extend_from_slice(&pilot.warnings);
        let goes_on = || work.monitor.go_on().inspect(|()| work.monitor.advanced(1)).is_ok();
        let ladders = |rungs| source.respaced(rungs);
        let predicted = PredictedCase::all(&pilot, &ladders, (&model.cases, source.flip), &goes_on);
        work.monitor.go_on()?;
        let (predicted, readings) =
            (predicted.map_err(Failure::other)?, self.settings.readings.as_deref());
        let solved = solved::solve(
            (&source, &pilot.density),
            &predicted,
            readings.unwrap_or_default(),
            work,
            warnings,
        )?;
        warnings.extend(predicted.iter().filter_map(|own| own.warning(&pilot.warnings)));
        tables.add(model, (&pilot, betas), &predicted, solved);
        Ok(())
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
        let readings = self.settings.readings.as_deref().map_or(0, <[_]>::len);
        cost::of_predictions(&self.source, &self.lineage, self.settings.has_memory(), readings)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let (mut tables, mut warnings) = (Tables::default(), Vec::new());
        work.monitor.expect_steps(2.0 * self.lineage.cases.len() as f64);
        for model in self.lineage.by_variant() {
            self.solve(&model, work, &mut tables, &mut warnings)?;
        }
        output.record("predictions".into(), String::new(), warnings);
        if self.settings.readings.is_some() {
            output.rows(&self.lineage, &tables.readings)?;
        }
        tables.write(&self.lineage, output)
    }
}
