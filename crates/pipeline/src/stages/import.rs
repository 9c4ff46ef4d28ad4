//! `kind: import`: a user's own file, as samples for the analyses.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use ladderlift_md::BOLTZMANN;
use ladderlift_tempering::{Engine, Fault};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::sample::{ROWS_IN_PART, prefix};
use crate::case::CaseId;
use crate::data::{Blocking, Doubts, Rows, Run, is_counter, is_kinetic, residual_time};
use crate::input::{Count, List, Node, Problem, limits};
use crate::plan::Reader;
use crate::sheet::{self, Sheet};
use crate::stage::{Kind, Lineage, Output, RunLength, Stage, Work};
use crate::store::files;
use crate::systems::{RESERVED_COLUMNS, System};
use crate::table::{Column, Table, cells};
use crate::{DataFile, Failure};

pub(super) const KIND: Kind =
    Kind { name: "import", version: 1, random: false, build, schema: Settings::json_schema };

const ROWS_IN_HISTORY: usize = 5000;

/// A file of columns. A column is chosen by its name, or by its number from 1.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// Text or Parquet, which may be gzipped.
    file: String,
    /// The column of potential energies (energy).
    energy: Option<String>,
    /// The column of inverse temperatures (beta).
    beta: Option<String>,
    /// The column of temperatures, in kelvin (temperature).
    temperature: Option<String>,
    /// The column that tells chains apart (chain).
    chain: Option<String>,
    /// The unit of the energy (the header's).
    unit: Option<String>,
    /// A second file with the energies, matched by step.
    energies: Option<String>,
    /// In kelvin, for each value of a column `state`.
    temperatures: Option<List<f64>>,
    /// Only rows in which these columns have these values.
    #[serde(rename = "where")]
    conditions: Option<BTreeMap<String, String>>,
    /// Rows to drop from the start of each chain (0).
    discard: Option<Count<0, { limits::ITERATIONS }>>,
    /// The further columns (all that vary, but counters and weights).
    observables: Option<List<String>>,
    /// False for plain series, whose energies and temperatures are columns like any other (true if there are both).
    ladder: Option<bool>,
}

/// It can be analysed, but not sampled.
struct Imported {
    in_kelvin: bool,
    observables: Vec<String>,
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
}

/// Of samples on these `betas`; or of plain series, if there are none.
pub(crate) fn lineage(betas: Vec<f64>, in_kelvin: bool, observables: Vec<String>) -> Lineage {
    let ladder = ["beta", "energy"].map(String::from).into_iter().filter(|_| !betas.is_empty());
    Lineage {
        observables: ladder.chain(observables.clone()).collect(),
        system: Arc::new(Imported { in_kelvin, observables }),
        cases: vec![CaseId { kernel: "imported", delta: 0.0, rungs: betas.len() }],
        ladders: Arc::new(
            (!betas.is_empty()).then_some((betas.len(), betas)).into_iter().collect(),
        ),
        flip: None,
        run: RunLength::default(),
        doubts: Arc::default(),
    }
}

struct Import {
    settings: Settings,
    lineage: Lineage,
    /// One for each of the lineage's observables.
    columns: Vec<Vec<f64>>,
    rungs: Vec<u32>,
    chains: Vec<Range<usize>>,
    warnings: Vec<String>,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let mut sheets = Vec::new();
    for key in ["file"].into_iter().chain(settings.energies.as_ref().map(|_| "energies")) {
        let (path, bytes) = reader.file(node, key, limits::DATA_BYTES)?;
        sheets.extend(Sheet::parse(&path, bytes)?);
    }
    let file = DataFile {
        energy: settings.energy.clone(),
        beta: settings.beta.clone(),
        temperature: settings.temperature.clone(),
        chain: settings.chain.clone(),
        unit: settings.unit.clone(),
        temperatures: settings.temperatures.as_deref().unwrap_or_default().into(),
        conditions: settings.conditions.clone().into_iter().flatten().collect(),
        discard: settings.discard.unwrap_or_default().size(),
        ..DataFile::default()
    };
    let rows = Rows::new(&file, sheets).map_err(Problem::with_keys_for_flags)?;
    let tempered = settings.ladder.unwrap_or_else(|| Run::is_meant(&file, &rows.sheet));
    let run = tempered
        .then(|| Run::new(&file, &rows))
        .transpose()
        .map_err(Problem::with_keys_for_flags)?;
    let mut warnings = rows.sheet.warnings.clone();
    let chosen = observables(&settings, &rows, run.as_ref(), &mut warnings)?;
    let mut columns: Vec<Vec<f64>> = chosen
        .iter()
        .map(|(_, column)| column.numbers().map(Vec::from))
        .collect::<Result<_, _>>()?;
    let mut doubts = Doubts::default();

    let (mut betas, mut rungs, mut chains) =
        (Vec::new(), vec![0; rows.sheet.rows()], rows.chains.clone());
    if let Some(run) = &run {
        // A pipeline's energies are in kJ/mol.
        let scale = run.kelvin.map_or(1.0, |(_, boltzmann)| BOLTZMANN / boltzmann);
        (betas, rungs, chains) = (
            run.betas.iter().map(|beta| beta / scale).collect(),
            run.rungs.clone(),
            run.chains.clone(),
        );
        let own = [
            rungs.iter().map(|&rung| betas[rung as usize]).collect(),
            run.energies.iter().map(|energy| energy * scale).collect(),
        ];
        columns.splice(..0, own);
        doubts = run.doubts()?;
        doubts.tied_to = doubts.tied_to.map(|beta| beta / scale);
        warnings.extend_from_slice(&doubts.reweighting);
    }
    doubts.times = rows.doubt().map(|doubt| doubt.replace("`--", "`"));
    let kinetic = chosen.iter().filter(|(_, column)| is_kinetic(column));
    doubts.kinetic = kinetic.map(|(name, _)| name.clone()).collect();
    if columns.is_empty() {
        return Err(rows.sheet.problem("no column holds numbers that vary"));
    }
    let tau = run.as_ref().map_or(1.0, |run| residual_time(run.energies, &rungs, &chains).0);
    let length = RunLength {
        steps: 1,
        iterations: chains.iter().map(|chain| chain.len() as u64).max().unwrap_or(1),
        chains: chains.len(),
        record_every: 1,
        imported: Some(Blocking::new(&rungs, &chains, tau)),
        ..RunLength::default()
    };
    let names = chosen.into_iter().map(|(name, _)| name).collect();
    let lineage = Lineage {
        run: length,
        doubts: Arc::new(doubts),
        ..lineage(betas, run.is_some_and(|run| run.kelvin.is_some()), names)
    };
    Ok(Box::new(Import { settings, lineage, columns, rungs, chains, warnings }))
}

/// Each with its name in the pipeline.
fn observables<'a>(
    settings: &Settings,
    rows: &'a Rows,
    run: Option<&Run<'_>>,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, &'a sheet::Column)>, Problem> {
    let mut usual = |column: &&sheet::Column| {
        let (key, first) = (&column.heading.key, column.identities().next());
        let used = run.is_some_and(|run| run.columns.iter().any(|own| std::ptr::eq(*own, *column)));
        let wanted = !used
            && !is_counter(rows, column)
            && !key.contains("weight")
            && !["rung", "direction"].contains(&key.as_str());
        let left_out = |problem: &Problem| warnings.push(format!("{problem}, so it is left out"));
        wanted
            && column.identities().any(|other| Some(other) != first)
            && column.numbers().inspect_err(left_out).is_ok()
    };
    let chosen: Vec<&sheet::Column> = match &settings.observables {
        Some(names) => {
            names.iter().map(|name| rows.sheet.column(name)).collect::<Result<_, _>>()?
        }
        None => rows.sheet.columns.iter().filter(&mut usual).collect(),
    };
    let mut names = Vec::<String>::new();
    // Without a ladder, `beta` and `energy` are free.
    let reserved = &RESERVED_COLUMNS[..RESERVED_COLUMNS.len() - if run.is_some() { 0 } else { 2 }];
    for column in &chosen {
        let mut name = Some(column.heading.key.clone())
            .filter(|key| !key.is_empty())
            .unwrap_or_else(|| format!("column_{}", column.position));
        while reserved.contains(&name.as_str()) || names.contains(&name) {
            name += &format!("_{}", column.position);
        }
        names.push(name);
    }
    Ok(names.into_iter().zip(chosen).collect())
}

impl Import {
    /// These rows of the chain with this `index`.
    fn part(&self, index: usize, rows: Range<usize>) -> Table {
        let (case, first, count) = (self.lineage.cases[0], self.chains[index].start, rows.len());
        let constants = CaseId::COLUMNS.into_iter().chain(["chain"]).zip(case.row(cells![index]));
        let table = constants.fold(Table::default(), |table, (name, value)| {
            table.with(name, Column::Constant(value, count))
        });
        let table = table
            .with(
                "iteration",
                Column::Integers(rows.clone().map(|row| (row - first + 1) as i64).collect()),
            )
            .with(
                "rung",
                Column::Integers(
                    self.rungs[rows.clone()].iter().map(|&rung| rung.into()).collect(),
                ),
            );
        let columns = self.lineage.observables.iter().zip(&self.columns);
        columns.fold(table, |table, (name, values)| {
            table.with(name, Column::Floats(values[rows.clone()].into()))
        })
    }
}

impl Stage for Import {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let case = self.lineage.cases[0];
        for (index, chain) in self.chains.iter().enumerate() {
            for start in chain.clone().step_by(ROWS_IN_PART as usize) {
                let end = chain.end.min(start + ROWS_IN_PART as usize);
                let name = format!("{}{index:05}-i{:013}.parquet", prefix(case), end - chain.start);
                output.draft.write(&name, &self.part(index, start..end).encode()?)?;
            }
        }
        let mut history = super::history::table();
        for (name, values) in self.lineage.observables.iter().zip(&self.columns) {
            let start = values[self.chains[0].clone()].iter().take(ROWS_IN_HISTORY);
            start
                .zip(1u64..)
                .for_each(|(&value, row)| history.push(case.row(cells![name, row, value])));
        }
        output.table("history", &history)?;
        if case.rungs > 0 {
            let (mut visits, mut counts) =
                (CaseId::table().integers(&["rung", "count"]), vec![0u64; case.rungs]);
            self.rungs.iter().for_each(|&rung| counts[rung as usize] += 1);
            counts
                .into_iter()
                .enumerate()
                .for_each(|(rung, count)| visits.push(case.row(cells![rung, count])));
            output.table("rung_visits", &visits)?;
        }
        output.record(case.label(), work.recipe.key(), self.warnings.clone());
        Ok(())
    }
}
