//! `kind: import`: a user's own file, as samples for the analyses.

mod files;
mod settings;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use ladderlift_autocorrelation::Period;
use ladderlift_molecules::BOLTZMANN;
use ladderlift_reweighting::{Blocking, Checked};
use ladderlift_tables::records::{
    BIAS, ByCase, CHAIN, CaseId, HistoryPoint, ITERATION, Parameter, RESERVED_COLUMNS,
    ROWS_IN_PART, RUNG, RungVisits, Swept, WORK,
};
use ladderlift_tables::store::{Failure, Table, case_columns};
use ladderlift_tempering::{Engine, EvenIn, Fault};
use ladderlift_userdata::{Column, Needs, Periodicity, Problem, Rows, Run, is_kinetic_energy};
use schemars::JsonSchema;

use self::settings::Settings;
use crate::stage::{
    Doubts, Kind, Kinetic, LadderKind, Lineage, Output, Reader, RunLength, Stage, System, Variant,
    Work,
};
use crate::yaml::Node;

pub const KIND: Kind =
    Kind { name: "import", version: 3, random: false, build, schema: Settings::json_schema };

const ROWS_IN_HISTORY: usize = 5000;

/// The system of imported samples. It can be analysed, but not sampled.
struct Imported {
    in_kelvin: bool,
    kinetic: Option<Kinetic>,
    observables: Vec<String>,
    periods: BTreeMap<String, Period>,
    energy_terms: Vec<&'static str>,
    energy_unit: f64,
    has_forbidden: bool,
    /// The one physical rung, if the ladder heats only a part of the system.
    physical_beta: Option<f64>,
}

impl System for Imported {
    fn settings(&self) -> serde_json::Value {
        serde_json::json!({"kind": "imported"})
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault> {
        Err(Fault::new("imported samples have no model to run"))
    }

    fn observables(&self) -> Vec<String> {
        self.observables.clone()
    }

    fn seconds_per_step(&self) -> f64 {
        0.0
    }

    fn boltzmann(&self) -> Option<f64> {
        self.in_kelvin.then_some(BOLTZMANN)
    }

    fn has_energy_term(&self, column: &str) -> bool {
        self.energy_terms.contains(&column)
    }

    fn energy_unit(&self) -> f64 {
        self.energy_unit
    }

    fn has_forbidden(&self) -> bool {
        self.has_forbidden
    }

    fn heated(&self) -> Option<(String, f64)> {
        Some((format!("`{}`", Parameter::HEATED.conjugate), self.physical_beta?))
    }

    fn kinetic(&self) -> Option<Kinetic> {
        self.kinetic.clone()
    }

    fn period(&self, observable: &str) -> Option<Period> {
        self.periods.get(observable).copied()
    }
}

/// The lineage of samples on these `betas`; or of plain series, if there are none.
fn lineage(betas: Vec<f64>, system: Imported, run: RunLength, doubts: Doubts) -> Lineage {
    let ladder = ["beta", "energy"].map(String::from).into_iter().filter(|_| !betas.is_empty());
    let even_in =
        if betas.len() > 1 { EvenIn::guess(&betas, system.in_kelvin) } else { EvenIn::Beta };
    let (observables, rungs) = (ladder.chain(system.observables.clone()).collect(), betas.len());
    let ladders = Arc::new((rungs > 0).then_some((rungs, betas)).into_iter().collect());
    let variant = Variant { swept: Swept::default(), system: Arc::new(system), run, ladders };
    Lineage {
        observables,
        even_in,
        cases: vec![CaseId::new(CaseId::IMPORTED, 0.0, rungs)],
        variants: vec![variant].into(),
        ladder_kind: LadderKind::Plain,
        flip: None,
        slow: Vec::new(),
        doubts: Arc::new(doubts),
    }
}

struct Import {
    settings: Settings,
    lineage: Lineage,
    /// The values of each of the lineage's observables.
    columns: Vec<Vec<f64>>,
    /// The parts of the energy that are not the potential energy.
    terms: Vec<(&'static str, Vec<f64>)>,
    rungs: Vec<u32>,
    chains: Vec<Range<usize>>,
    warnings: Vec<String>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    Ok(Box::new(import(node, reader).map_err(Problem::with_keys_for_flags)?))
}

fn import(node: &Node, reader: &mut Reader<'_>) -> Result<Import, Problem> {
    let settings: Settings = node.parse()?;
    let file = settings.data_file(node)?;
    let analysed =
        settings.observables.iter().flat_map(|names| names.iter().map(String::as_str)).collect();
    let needs = Needs { analysed, energy: true, all: settings.observables.is_none() };
    let (files, layout) = (files::read(node, reader, &file, &needs)?, file.layout);
    let tempered = settings.ladder.unwrap_or_else(|| Run::is_meant(&layout, &files));
    let rows = if tempered { Rows::tempered(&layout, files) } else { Rows::new(&layout, files) }?;
    let run = tempered.then(|| Run::new(&layout, &rows)).transpose()?;
    let mut warnings = rows.source.warnings.clone();
    let chosen = observables(&settings, &rows, run.as_ref(), &mut warnings)?;
    let columns = chosen.iter().map(|(_, column)| column.numbers().map(Vec::from));
    let mut columns = columns.collect::<Result<Vec<_>, _>>()?;
    let mut doubts = Doubts { chains: rows.chain_names.clone(), ..Doubts::default() };
    let periodicities =
        Periodicity::of_each(&layout, &rows, &Vec::from_iter(chosen.iter().map(|own| own.1)))?;
    let mut periods = BTreeMap::new();
    for ((name, _), Periodicity { period, doubt }) in chosen.iter().zip(periodicities) {
        periods.extend(period.map(|period| (name.clone(), period)));
        doubts.periodic.extend(doubt.map(|doubt| (name.clone(), doubt.replace("`--", "`"))));
    }
    warnings.extend(doubts.periodic.values().cloned().chain(run.as_ref().and_then(Run::warning)));

    let (mut betas, mut rungs, chains) =
        (Vec::new(), vec![0; rows.source.rows()], rows.chains.clone());
    let mut blocking = Blocking::fitted(&rungs, &chains, 1, 1.0);
    // A pipeline's energies are in kJ/mol.
    let boltzmann = run.as_ref().and_then(|run| run.samples.boltzmann);
    let scale = boltzmann.map_or(1.0, |boltzmann| BOLTZMANN / boltzmann);
    let mut terms = Vec::new();
    if let Some(run) = &run {
        let (samples, blocks) = (&run.samples, run.blocks(Vec::new()));
        betas = samples.betas.iter().map(|beta| beta / scale).collect();
        (rungs, blocking) = (samples.rungs.clone(), blocks.blocking);
        let own = [
            rungs.iter().map(|&rung| betas[rung as usize]).collect(),
            samples.energies.iter().map(|energy| energy * scale).collect(),
        ];
        columns.splice(..0, own);
        for (name, term) in [(BIAS, samples.bias), (WORK, samples.work)] {
            terms.extend(term.map(|term| (name, term.iter().map(|value| value * scale).collect())));
        }
        let solution = Checked::new(samples, &blocks).map_err(Problem::new)?;
        // Plain runs that lie apart are meant for `predict`. A stage that reweights them warns by itself.
        if solution.failure.is_none() || !samples.is_plain() {
            warnings.extend(solution.doubts().cloned());
        }
    }
    doubts.times = rows.doubt().map(|doubt| doubt.replace("`--", "`"));
    doubts.memory = run.as_ref().and_then(Run::obstacle_to_memory);
    if columns.is_empty() {
        return Err(rows.source.problem("no column holds numbers that vary"));
    }
    let length = RunLength {
        steps: 1,
        iterations: chains.iter().map(|chain| chain.len() as u64).max().unwrap_or(1),
        chains: chains.len(),
        record_every: 1,
        imported: Some(blocking),
        ..RunLength::default()
    };
    let kinetic = chosen.iter().find(|(_, column)| is_kinetic_energy(&column.heading));
    let system = Imported {
        in_kelvin: boltzmann.is_some(),
        kinetic: kinetic.map(|(name, _)| Kinetic::Column(name.clone(), scale)),
        observables: chosen.into_iter().map(|(name, _)| name).collect(),
        periods,
        energy_terms: terms.iter().map(|term| term.0).collect(),
        energy_unit: 1.0 / scale,
        has_forbidden: run.as_ref().is_some_and(|run| run.samples.has_forbidden),
        physical_beta: betas.last().copied().filter(|_| run.as_ref().is_some_and(Run::is_heated)),
    };
    let lineage = lineage(betas, system, length, doubts);
    Ok(Import { settings, lineage, columns, terms, rungs, chains, warnings })
}

/// The columns to import, each with its name in the pipeline.
fn observables<'a>(
    settings: &Settings,
    rows: &'a Rows,
    run: Option<&Run<'_>>,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, &'a Column)>, Problem> {
    let mut usual = |column: &&Column| {
        let key = &column.heading.key;
        let used = run.is_some_and(|run| run.columns.iter().any(|own| std::ptr::eq(*own, *column)));
        let wanted = !used
            && !rows.is_counter(column)
            && !key.contains("weight")
            && !["rung", "direction", BIAS, WORK].contains(&key.as_str());
        let left_out = |problem: &Problem| warnings.push(format!("{problem}, so it is left out"));
        wanted && column.varies() && column.numbers().inspect_err(left_out).is_ok()
    };
    let chosen: Vec<&Column> = match &settings.observables {
        Some(names) => {
            names.iter().map(|name| rows.source.column(name)).collect::<Result<_, _>>()?
        }
        None => rows.source.columns.iter().filter(&mut usual).collect(),
    };
    let mut names = Vec::<String>::new();
    // Without a ladder, `beta` and `energy` are free.
    let reserved = &RESERVED_COLUMNS[..RESERVED_COLUMNS.len() - if run.is_some() { 0 } else { 2 }];
    for column in &chosen {
        let mut name = Some(column.heading.key.clone())
            .filter(|key| !key.is_empty())
            .unwrap_or_else(|| format!("column_{}", column.position));
        while reserved.iter().chain(&[BIAS, WORK]).any(|own| *own == name) || names.contains(&name)
        {
            name += &format!("_{}", column.position);
        }
        names.push(name);
    }
    Ok(names.into_iter().zip(chosen).collect())
}

impl Import {
    /// These rows of the chain with this `index`.
    fn part(&self, index: usize, rows: Range<usize>) -> Result<Table, Failure> {
        let first = self.chains[index].start;
        let rungs = self.rungs[rows.clone()].iter().map(|&rung| i64::from(rung));
        let counters = [
            Table::column(CHAIN, vec![index as i64; rows.len()]),
            Table::column(ITERATION, rows.clone().map(|row| (row - first + 1) as i64).collect()),
            Table::column(RUNG, rungs.collect()),
        ];
        let values = self.lineage.observables.iter().map(String::as_str).zip(&self.columns);
        let values = values.chain(self.terms.iter().map(|(name, values)| (*name, values)));
        let values =
            values.map(|(name, values)| Table::column(name, values[rows.clone()].to_vec()));
        Table::side_by_side(
            case_columns(&self.lineage.cases[0], rows.len()).chain(counters).chain(values),
        )
    }
}

impl Stage for Import {
    fn settings(&self) -> serde_json::Value {
        let mut settings = ladderlift_tables::store::files::json(&self.settings);
        // What counts is whether pV was added, and not whether `pressure: 0` had to say so.
        let has_work = self.terms.iter().any(|term| term.0 == WORK);
        settings["pressure"] =
            has_work.then(|| self.settings.pressure.as_deref().unwrap_or("own")).into();
        settings
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let case = &self.lineage.cases[0];
        for (index, chain) in self.chains.iter().enumerate() {
            for start in chain.clone().step_by(ROWS_IN_PART as usize) {
                let end = chain.end.min(start + ROWS_IN_PART as usize);
                let name = case.part_name(index, (end - chain.start) as u64);
                output.draft.write_table(&name, &self.part(index, start..end)?)?;
            }
        }
        let mut history = ByCase::default();
        for (name, values) in self.lineage.observables.iter().zip(&self.columns) {
            for (&value, iteration) in
                values[self.chains[0].clone()].iter().take(ROWS_IN_HISTORY).zip(1..)
            {
                history.push(case, HistoryPoint { observable: name.clone(), iteration, value });
            }
        }
        output.rows(&self.lineage, &history)?;
        if case.rungs > 0 {
            let mut visits =
                Vec::from_iter((0..case.rungs).map(|rung| RungVisits { rung, count: 0 }));
            self.rungs.iter().for_each(|&rung| visits[rung as usize].count += 1);
            output.rows(&self.lineage, &ByCase::new(vec![(case.clone(), visits)]))?;
        }
        output.record(case.label(), work.recipe.key(), self.warnings.clone());
        Ok(())
    }
}
