//! `kind: predict`: τ and the gain of any kernel and ladder, from one pilot.

mod cost;
mod density;
mod pilot;
mod reading;
mod slow;
mod solved;
mod straightened;
mod tables;

use std::sync::Arc;

use ladderlift_prediction::{Dynamics, Pilot, PilotFacts};
use ladderlift_tables::records::{CaseId, HOTTEST, STEPS, Swept};
use ladderlift_tables::store::{Failure, files};
use ladderlift_userdata::{PredictedCase, Problem, ladder_up_to, limits};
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
    Kind { name: "predict", version: 4, random: false, build, schema: Settings::json_schema };

/// τ and the gain without sampling, for every combination of kernel, δ, K and hottest rung.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` stage whose density of states is used.
    samples: String,
    /// The moves on the ladder.
    #[serde(default = "KernelName::all_that_move")]
    kernel: List<KernelName>,
    /// δ of the lifted kernels, from 0 to 1.
    #[serde(default = "fully_lifted")]
    delta: List<Deviation>,
    /// The flip of the lifted kernels. Default: `tcv`.
    flip: Option<FlipName>,
    /// The numbers of rungs, over the run's range. Default: those of the run's weights.
    rungs: Option<List<Count<2, { Dynamics::MOST_RUNGS as u64 }>>>,
    /// The slow observables, whose τ and gain are predicted too.
    observables: Option<List<String>>,
    /// A second `sample` or `import` stage that shows their crossings, with a row for each iteration. Default: `samples`.
    observables_from: Option<String>,
    /// The hottest rung: in kelvin if the model has them, and else as β. A list is a sweep. Default: the pilot's.
    hottest: Option<List<f64>>,
    /// Other readings of the paper's kernels, for the table `readings`.
    readings: Option<List<Reading>>,
    /// False for the ideal limit alone, without the times that the energy's memory leads one to expect. Default: true.
    memory: Option<bool>,
    /// The pilot's rows from one rung move to the next. Default: 1, or as its changes of rung show.
    rows_per_move: Option<Count<1, { limits::ITERATIONS }>>,
    /// Predict for a system so many times as large, of the same stuff. Default: 1.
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
    /// That of the second pilot.
    second: Option<Lineage>,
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
    let variant = |own: &Lineage| {
        let sizes = sizes.clone().unwrap_or_else(|| own.ladders().keys().copied().collect());
        let ladders =
            Arc::new(sizes.into_iter().map(|rungs| (rungs, own.respaced(rungs))).collect());
        Variant { swept: own.variants[0].swept.without(STEPS), ladders, ..own.variants[0].clone() }
    };
    let mut models = Vec::from_iter(source.by_variant().map(|own| (variant(&own), own)));
    models.dedup_by(|a, b| a.0.swept == b.0.swept);
    let (hottest, mut variants) = (settings.hottest.as_deref().unwrap_or_default(), Vec::new());
    for (model, pilot) in models {
        variants.extend(slow::cut_short(node, (model, &pilot), hottest)?);
    }
    let second = settings
        .observables_from
        .as_ref()
        .map(|_| reader.stage(node, "observables_from", &["sample", "import"]));
    let second = second.transpose()?;
    second.iter().try_for_each(|second| slow::check_second_pilot(node, second, &variants))?;
    let slow = slow::observables(node, second.as_ref().unwrap_or(&source))?;
    let cases = sweep(&variants, (&settings.kernel, &settings.delta, sizes.as_deref()), node)?;
    let source = Lineage { flip: settings.flip.and_then(FlipName::unless_usual), ..source };
    let mut lineage =
        Lineage { variants: variants.into(), cases, slow: slow.clone(), ..source.clone() };
    lineage.observables.extend(slow.into_iter().filter(|name| !source.observables.contains(name)));
    if source.system().kinetic().is_some() && !lineage.observables.contains(&TOTAL_ENERGY.into()) {
        lineage.observables.push(TOTAL_ENERGY.into());
    }
    Ok(Box::new(Predict { settings, source, second, lineage }))
}

impl Predict {
    /// Adds one `model`, whose pilot has these `swept` values, to the `tables`.
    fn solve(
        &self,
        (model, swept): (&Lineage, &Swept),
        work: &Work<'_>,
        tables: &mut Tables,
        warnings: &mut Vec<String>,
    ) -> Result<(), Failure> {
        let of_model = |case: &&CaseId| case.swept.without(STEPS) == *swept;
        let source =
            self.source.keeping(self.source.cases.iter().filter(of_model).cloned().collect());
        let samples = |case| Samples::new(work.input(&self.settings.samples), &source, case);
        let samples = Vec::from_iter(source.cases.iter().map(samples));
        let density = pooled_density(&samples)?;
        let betas = &source.ladders()[&density.rungs];
        let rows_per_move = self.settings.rows_per_move.map(Count::size);
        let facts = PilotFacts { rows_per_move, size: self.settings.size, ..PilotFacts::default() };
        let mut pilot = match self.settings.has_memory() {
            true => pilot::with_memory(&samples, density, facts)?,
            false => Pilot::without_memory(density, source.system().boltzmann()),
        };
        warnings.extend_from_slice(&pilot.warnings);
        let (slow, range) = (&self.lineage.slow, [betas[0], betas[betas.len() - 1]]);
        if let Some((name, second)) =
            self.settings.observables_from.as_ref().zip(self.second.as_ref())
        {
            let samples = Vec::from_iter(
                second.cases.iter().map(|case| Samples::new(work.input(name), second, case)),
            );
            pilot.observables =
                pilot::observables((&samples, second.cases[0].rungs), slow, range, None)?;
            if second.respaced(2)[1] < (1.0 - 1e-9) * range[1] {
                warnings.push(format!("`{name}` is not as cold as the ladder, so its shares and rates are extrapolated there, as the errors show"));
            }
        } else if !slow.is_empty() {
            if self.settings.has_memory() && pilot.memory.is_none() {
                return Err(Failure::other(format!(
                    "the observables' crossings cannot be timed: {}",
                    pilot.warnings.join("; ")
                )));
            }
            pilot.observables =
                pilot::observables((&samples, betas.len()), slow, range, rows_per_move)?;
        }

        let goes_on = || work.monitor.go_on().inspect(|()| work.monitor.advanced(1)).is_ok();
        let (readings, mut predicted) =
            (self.settings.readings.as_deref().unwrap_or_default(), Vec::new());
        for own in model.by_variant() {
            let hottest = own.betas(&own.cases[0])[0];
            let ladders =
                |rungs| ladder_up_to(hottest, &source.respaced(rungs), source.even_in, rungs);
            let found = PredictedCase::all(&pilot, &ladders, (&own.cases, source.flip), &goes_on);
            work.monitor.go_on()?;
            let found = found.map_err(Failure::other)?;
            let solved = solved::solve(
                (&source, &pilot.density, &ladders),
                &found,
                readings,
                work,
                warnings,
            )?;
            tables.add_cases(model, &pilot, &found, solved);
            predicted.extend(found);
        }
        warnings.extend(PredictedCase::warnings(&predicted, &pilot));
        let steps = model
            .run()
            .imported
            .is_none()
            .then(|| model.run().steps * rows_per_move.unwrap_or(1) as u64);
        tables.add_model(
            model,
            (&pilot, CaseId::ladder(betas.len(), swept.clone()), betas),
            &predicted,
            steps,
        )?;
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

    fn reads_samples(&self) -> bool {
        true
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let (mut tables, mut warnings) = (Tables::default(), Vec::new());
        work.monitor.expect_steps(2.0 * self.lineage.cases.len() as f64);
        // The hottest rungs of one model share its pilot.
        let pilot_of = |case: &CaseId| {
            self.source
                .variant(&case.across(if self.settings.hottest.is_some() { HOTTEST } else { "" }))
                .swept
                .without(STEPS)
        };
        for cases in self.lineage.cases.chunk_by(|a, b| pilot_of(a) == pilot_of(b)) {
            let model = self.lineage.keeping(cases.into());
            self.solve((&model, &pilot_of(&cases[0])), work, &mut tables, &mut warnings)?;
        }
        output.record("predictions".into(), String::new(), warnings);
        if self.settings.readings.is_some() {
            output.rows(&self.lineage, &tables.readings)?;
        }
        tables.write(&self.lineage, &self.source, output)
    }
}
