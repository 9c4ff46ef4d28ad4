//! A user's tempering run: each row's rung and energy.

use ladderlift_estimation::{Blocks, Tempered};
use ladderlift_input::Problem;
use ladderlift_tempering::{BOLTZMANN, Ladder};
use rayon::prelude::*;

use crate::columns::column::Column;
use crate::columns::heading::PER_ATOM;
use crate::columns::source::SourceFile;
use crate::layout::Layout;
use crate::names::{BETA, ENERGY, STATE, TEMPERATURE};
use crate::openmm;
use crate::rows::Rows;

const MOST_RUNGS: usize = 2048;
/// The known units of energy, each with its size in kJ/mol.
const UNITS: [(&str, f64); 5] = [
    ("kJ/mol", 1.0),
    ("kcal/mol", 4.184),
    ("J/mol", 1e-3),
    ("eV", 96.485_332_123_31),
    ("hartree", 2_625.499_639_48),
];

pub struct Run<'a> {
    pub samples: Tempered<'a>,
    /// The columns of the energy and of the rung.
    pub columns: [&'a Column; 2],
    rows: &'a Rows,
}

fn unit_named(name: &str) -> Option<(&'static str, f64)> {
    let plain = |name: &str| {
        let letters: String = name.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
        letters
            .replace("kilojoules", "kj")
            .replace("kilocalories", "kcal")
            .replace("per", "")
            .replace("mole", "mol")
    };
    UNITS.into_iter().find(|unit| plain(unit.0) == plain(name))
}

/// From the header or the user, who must agree.
fn energy_unit(
    layout: &Layout,
    source: &SourceFile,
    energy: &Column,
) -> Result<(&'static str, f64), Problem> {
    let known = || Vec::from_iter(UNITS.map(|unit| unit.0)).join(", ");
    let listed: Vec<_> = source.units.iter().filter_map(|name| unit_named(name)).collect();
    let written = energy
        .heading
        .unit
        .as_deref()
        .and_then(unit_named)
        .or(listed.first().copied().filter(|_| listed.len() == 1));
    let given = layout.unit.as_deref().map(|name| {
        unit_named(name)
            .ok_or_else(|| source.problem(format!("unknown unit `{name}` (known: {})", known())))
    });
    match (written, given.transpose()?) {
        (Some(written), Some(given)) if written != given => {
            Err(source.problem(format!("the header has the energy in {}, but the unit given is {}", written.0, given.0)))
        }
        (Some(unit), _) | (_, Some(unit)) => Ok(unit),
        (None, None) => Err(source.problem(format!(
            "temperatures need the unit of `{}`, and the header has none that is known; give `--unit` ({}), or for reduced units list 1/T with `--betas`",
            energy.name(),
            known()
        ))),
    }
}

/// Of each state. Two stand for the ends of OpenMM's own geometric ladder.
fn listed_temperatures(layout: &Layout, source: &SourceFile) -> Result<Vec<f64>, Problem> {
    let listed = match (&layout.temperatures[..], openmm::weights(source).len()) {
        (&[low, high], states @ 3..) => Ladder::evenly_spaced(0.0, 1.0, states)
            .iter()
            .map(|&share| low * libm::pow(high / low, share))
            .collect(),
        (listed, states) if states > 0 && listed.len() != states => {
            return Err(source.problem(format!(
                "the log has {states} states, but {} temperatures are given",
                listed.len()
            )));
        }
        (listed, _) => listed.to_vec(),
    };
    match listed.iter().find(|kelvin| !(1e-6..1e12).contains(*kelvin)) {
        Some(kelvin) => Err(source.problem(format!("{kelvin} is no temperature in kelvin"))),
        None => Ok(listed),
    }
}

/// What a file says of its rungs.
struct Levels<'a> {
    column: &'a Column,
    /// The β or T of each state, if the column holds the states' numbers.
    of_states: Option<Vec<f64>>,
    /// Further β or T of the ladder, which may have no rows.
    listed: Vec<f64>,
    in_kelvin: bool,
}

fn levels<'a>(layout: &Layout, source: &'a SourceFile) -> Result<Levels<'a>, Problem> {
    if !layout.listed().is_empty() {
        let in_kelvin = layout.betas.is_empty();
        let listed = match layout.betas.iter().find(|beta| !beta.is_finite()) {
            _ if in_kelvin => listed_temperatures(layout, source)?,
            _ if !layout.temperatures.is_empty() => {
                return Err(source.problem("list β or temperatures, not both"));
            }
            Some(beta) => return Err(source.problem(format!("{beta} is no β"))),
            None => layout.betas.clone(),
        };
        let column = source
            .find(&STATE)?
            .ok_or_else(|| source.problem("a list of temperatures needs a column `state`"))?;
        let (states, count) = (column.numbers()?, listed.len());
        let is_listed =
            |state: &f64| (0.0..count as f64).contains(state) && f64::from(*state as u32) == *state;
        if let Some(row) = states.iter().position(|state| !is_listed(state)) {
            let cause = format!(
                "state {} is not among the {count} temperatures, counted from 0",
                states[row]
            );
            return Err(column.problem(row, cause));
        }
        return Ok(Levels { column, of_states: Some(listed.clone()), listed, in_kelvin });
    }
    let (column, in_kelvin) = match (&layout.beta, &layout.temperature) {
        (Some(_), Some(_)) => {
            return Err(source.problem("name a column of β or one of temperatures, not both"));
        }
        (Some(name), None) => (source.column(name)?, false),
        (None, Some(name)) => (source.column(name)?, true),
        (None, None) => match (source.find(&BETA)?, source.find(&TEMPERATURE)?) {
            (Some(_), Some(column)) if layout.unit.is_some() => (column, true),
            (Some(column), _) => (column, false),
            (None, Some(column)) => (column, true),
            (None, None) if source.find(&STATE)?.is_some() => {
                return Err(source.problem("the rows have states but no temperatures; list those with `--temperatures 300,320,…`"));
            }
            (None, None) => {
                return Err(missing(
                    source,
                    "`beta` or `temperature`",
                    "`--beta` or `--temperature`, or list one for each file or column with `--temperatures`",
                ));
            }
        },
    };
    let values = column.numbers()?;
    if let Some(unit) = column
        .heading
        .unit
        .as_ref()
        .filter(|unit| in_kelvin && !["k", "kelvin"].contains(&unit.to_lowercase().as_str()))
    {
        return Err(source.problem(format!(
            "`{}` is in {unit}, but temperatures must be in kelvin",
            column.name()
        )));
    }
    if let Some(row) = values.iter().position(|&value| in_kelvin && value < 1e-6) {
        return Err(column.problem(row, format!("{} is no temperature in kelvin", values[row])));
    }
    let listed = if in_kelvin { openmm::temperatures(source) } else { Vec::new() };
    Ok(Levels { column, of_states: None, listed, in_kelvin })
}

/// The different values of a column of rungs, rising.
fn distinct(source: &SourceFile, column: &Column) -> Result<Vec<f64>, Problem> {
    let (values, mut found) = (column.numbers()?, Vec::<f64>::new());
    for &value in values {
        let place = found.partition_point(|&own| own < value);
        if found.get(place) != Some(&value) {
            found.insert(place, value + 0.0);
            if found.len() > MOST_RUNGS {
                break;
            }
        }
    }
    if found.len() > MOST_RUNGS || (found.len() > 2 && 2 * found.len() > values.len()) {
        let count = if found.len() > MOST_RUNGS {
            format!("over {MOST_RUNGS}")
        } else {
            found.len().to_string()
        };
        return Err(source.problem(format!(
            "`{}` has {count} different values in {} rows; it must hold each row's rung, not an instantaneous temperature; \
            for one file a temperature, list them with `--temperatures`",
            column.name(), values.len()
        )));
    }
    Ok(found)
}

fn missing(source: &SourceFile, column: &str, flag: &str) -> Problem {
    let names = Vec::from_iter(source.columns.iter().map(Column::name)).join(", ");
    source
        .problem(format!("there is no column {column}; choose one with {flag} (columns: {names})"))
}

impl<'a> Run<'a> {
    /// Whether the rows tell of a ladder at all.
    pub fn is_meant(layout: &Layout, source: &SourceFile) -> bool {
        let has = |keys: &[&str]| !matches!(source.find(keys), Ok(None));
        [&layout.energy, &layout.beta, &layout.temperature].iter().any(|name| name.is_some())
            || !layout.listed().is_empty()
            || (has(&ENERGY) && (has(&BETA) || has(&TEMPERATURE) || has(&STATE)))
    }

    pub fn new(layout: &Layout, rows: &'a Rows) -> Result<Self, Problem> {
        let source = &rows.source;
        let energy = match &layout.energy {
            Some(name) => source.column(name)?,
            None => source.find(&ENERGY)?.ok_or_else(|| match openmm::weights(source).len() {
                0 => missing(source, "`energy`", "`--energy`"),
                _ => source.problem("OpenMM's tempering log has no energies; give a StateDataReporter's file of steps and potential energies with `--energies`"),
            })?,
        };
        let rival = |other: &&Column| {
            ENERGY.contains(&other.heading.key.as_str()) && !std::ptr::eq(*other, energy)
        };
        if let (None, Some(other)) = (&layout.energy, source.columns.iter().find(rival)) {
            let (one, other) = (energy.name(), other.name());
            return Err(source.problem(format!(
                "`{one}` or `{other}` may be the potential energy; choose one with `--energy`"
            )));
        }
        if energy.heading.unit.as_ref().is_some_and(|unit| unit.ends_with(PER_ATOM)) {
            return Err(source.problem(format!(
                "`{}` is divided by the number of atoms, but the whole energy is needed; log it with `thermo_modify norm no`",
                energy.name()
            )));
        }
        let Levels { column, of_states, listed, in_kelvin } = levels(layout, source)?;
        let values = distinct(source, column)?;
        let kelvin = in_kelvin.then(|| energy_unit(layout, source, energy)).transpose()?;
        let boltzmann = kelvin.map(|(_, size)| BOLTZMANN / size);
        let beta = |value: f64| boltzmann.map_or(value, |boltzmann| 1.0 / (boltzmann * value));
        let beta_of =
            |&value: &f64| beta(of_states.as_ref().map_or(value, |own| own[value as usize]));
        let mut betas =
            Vec::from_iter(values.iter().map(beta_of).chain(listed.into_iter().map(beta)));
        betas.sort_by(f64::total_cmp);
        betas.dedup();
        let place = |sorted: &[f64], value: f64| sorted.partition_point(|&own| own < value);
        let of_values =
            Vec::from_iter(values.iter().map(|value| place(&betas, beta_of(value)) as u32));
        let rungs =
            column.cells.values.par_iter().map(|&value| of_values[place(&values, value)]).collect();
        let chains = rows.chains.clone();
        let mut samples = Tempered {
            betas,
            rungs,
            energies: energy.numbers()?,
            bias: None,
            work: None,
            chains,
            replicas: 1,
            boltzmann,
        };
        samples.find_ensembles(rows.lie_side_by_side);
        Ok(Self { samples, columns: [energy, column], rows })
    }

    /// The blocks for the energy and for these `others`.
    pub fn blocks(&self, others: &[(String, &[f64])]) -> Blocks {
        let series = [&[(self.columns[0].name(), self.samples.energies)], others].concat();
        self.samples.blocks_of_named(&series, &self.rows.chain_names)
    }

    /// Why the rows cannot show how the energy relaxes from one rung move to the next, if so.
    pub fn obstacle_to_memory(&self) -> Option<String> {
        let swaps = "these temperatures swap their configurations, which hides a replica's memory; give one file a replica";
        self.rows
            .obstacle_to_memory()
            .or_else(|| self.samples.swaps_behind_fixed_rungs().then(|| swaps.into()))
    }

    /// What to say of rows that are unevenly spaced in time.
    pub fn warning(&self) -> Option<String> {
        let uneven = self.rows.timing.uneven.as_ref();
        uneven.map(|place| {
            format!("{}: {place}; every row counts alike", self.rows.source.file.display())
        })
    }
}
