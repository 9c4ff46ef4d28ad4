//! A user's tempering run: each row's rung and energy.

use std::collections::BTreeSet;

use ladderlift_estimation::{Blocks, Tempered};
use ladderlift_input::Problem;
use ladderlift_md::BOLTZMANN;
use ladderlift_tempering::Ladder;

use crate::columns::column::Column;
use crate::columns::source::SourceFile;
use crate::data_file::DataFile;
use crate::openmm;
use crate::rows::Rows;
use crate::rung_column::{BETA, STATE, TEMPERATURE};

const MOST_RUNGS: usize = 2048;
const ENERGY: [&str; 5] = ["energy", "potential_energy", "potential", "poteng", "epot"];
/// The known units of energy, each with its size in kJ/mol.
const UNITS: [(&str, f64); 5] = [
    ("kJ/mol", 1.0),
    ("kcal/mol", 4.184),
    ("J/mol", 1e-3),
    ("eV", 96.485_332_123_31),
    ("hartree", 2_625.499_639_48),
];

pub(crate) struct Run<'a> {
    pub(crate) samples: Tempered<'a>,
    /// The columns of the energy and of the rung.
    pub(crate) columns: [&'a Column; 2],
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
    file: &DataFile,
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
    let given = file.unit.as_deref().map(|name| {
        unit_named(name)
            .ok_or_else(|| source.problem(format!("unknown unit `{name}` (known: {})", known())))
    });
    match (written, given.transpose()?) {
        (Some(written), Some(given)) if written != given => {
            Err(source.problem(format!("the header has the energy in {}, but the unit given is {}", written.0, given.0)))
        }
        (Some(unit), _) | (_, Some(unit)) => Ok(unit),
        (None, None) => Err(source.problem(format!(
            "temperatures need the unit of `{}`, and the header has none that is known; give `--unit` ({})",
            energy.name(),
            known()
        ))),
    }
}

/// Of each state. Two stand for the ends of OpenMM's own geometric ladder.
fn listed_temperatures(file: &DataFile, source: &SourceFile) -> Result<Vec<f64>, Problem> {
    let listed = match (&file.temperatures[..], openmm::weights(source).len()) {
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

/// The column that gives the rungs, each row's β or T, the rungs that are listed, and whether they are T.
type Levels<'a> = (&'a Column, Vec<f64>, Vec<f64>, bool);

fn levels<'a>(file: &DataFile, source: &'a SourceFile) -> Result<Levels<'a>, Problem> {
    if !file.temperatures.is_empty() {
        let listed = listed_temperatures(file, source)?;
        let column = source
            .find(&STATE)?
            .ok_or_else(|| source.problem("a list of temperatures needs a column `state`"))?;
        let kelvin = |(row, &state): (usize, &f64)| {
            let found = listed.get(state as usize).filter(|_| state >= 0.0 && state.fract() == 0.0);
            found.copied().ok_or_else(|| {
                column.problem(
                    row,
                    format!(
                        "state {state} is not among the {} temperatures, counted from 0",
                        listed.len()
                    ),
                )
            })
        };
        let values = column.numbers()?.iter().enumerate().map(kelvin).collect::<Result<_, _>>()?;
        return Ok((column, values, listed, true));
    }
    let (column, in_kelvin) = match (&file.beta, &file.temperature) {
        (Some(_), Some(_)) => {
            return Err(source.problem("name a column of β or one of temperatures, not both"));
        }
        (Some(name), None) => (source.column(name)?, false),
        (None, Some(name)) => (source.column(name)?, true),
        (None, None) => match (source.find(&BETA)?, source.find(&TEMPERATURE)?) {
            (Some(_), Some(column)) if file.unit.is_some() => (column, true),
            (Some(column), _) => (column, false),
            (None, Some(column)) => (column, true),
            (None, None) if source.find(&STATE)?.is_some() => {
                return Err(source.problem("the rows have states but no temperatures; list those with `--temperatures 300,320,…`"));
            }
            (None, None) => {
                return Err(missing(
                    source,
                    "`beta` or `temperature`",
                    "`--beta` or `--temperature`",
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
    Ok((
        column,
        values.into(),
        if in_kelvin { openmm::temperatures(source) } else { Vec::new() },
        in_kelvin,
    ))
}

fn missing(source: &SourceFile, column: &str, flag: &str) -> Problem {
    let names = Vec::from_iter(source.columns.iter().map(Column::name)).join(", ");
    source
        .problem(format!("there is no column {column}; choose one with {flag} (columns: {names})"))
}

impl<'a> Run<'a> {
    /// Whether the rows tell of a ladder at all.
    pub(crate) fn is_meant(file: &DataFile, source: &SourceFile) -> bool {
        let has = |keys: &[&str]| !matches!(source.find(keys), Ok(None));
        [&file.energy, &file.beta, &file.temperature].iter().any(|name| name.is_some())
            || !file.temperatures.is_empty()
            || (has(&ENERGY) && (has(&BETA) || has(&TEMPERATURE) || has(&STATE)))
    }

    pub(crate) fn new(file: &DataFile, rows: &'a Rows) -> Result<Self, Problem> {
        let source = &rows.source;
        let energy = match &file.energy {
            Some(name) => source.column(name)?,
            None => source.find(&ENERGY)?.ok_or_else(|| match openmm::weights(source).len() {
                0 => missing(source, "`energy`", "`--energy`"),
                _ => source.problem("OpenMM's tempering log has no energies; give a StateDataReporter's file of steps and potential energies with `--energies`"),
            })?,
        };
        let rival = |other: &&Column| {
            ENERGY.contains(&other.heading.key.as_str()) && !std::ptr::eq(*other, energy)
        };
        if let (None, Some(other)) = (&file.energy, source.columns.iter().find(rival)) {
            let (one, other) = (energy.name(), other.name());
            return Err(source.problem(format!(
                "`{one}` or `{other}` may be the potential energy; choose one with `--energy`"
            )));
        }
        let (column, values, listed, in_kelvin) = levels(file, source)?;
        let mut distinct = BTreeSet::new();
        distinct.extend(values.iter().map(|value| (value + 0.0).to_bits()));
        if distinct.len() > MOST_RUNGS || (distinct.len() > 2 && 2 * distinct.len() > values.len())
        {
            return Err(source.problem(format!(
                "`{}` has {} different values in {} rows; it must hold each row's rung, not an instantaneous temperature",
                column.name(), distinct.len(), values.len()
            )));
        }
        let kelvin = in_kelvin.then(|| energy_unit(file, source, energy)).transpose()?;
        let boltzmann = kelvin.map(|(_, size)| BOLTZMANN / size);
        let beta = |value: f64| boltzmann.map_or(value, |boltzmann| 1.0 / (boltzmann * value));
        let mut betas: Vec<f64> =
            distinct.into_iter().map(f64::from_bits).chain(listed).map(beta).collect();
        betas.sort_by(f64::total_cmp);
        betas.dedup();
        let rung = |&value: &f64| betas.partition_point(|&own| own < beta(value)) as u32;
        let rungs: Vec<u32> = values.iter().map(rung).collect();
        let chains = rows.chains.clone();
        let samples = Tempered { betas, rungs, energies: energy.numbers()?, chains, boltzmann };
        Ok(Self { samples, columns: [energy, column] })
    }

    /// The blocks for the energy and for these `others`.
    pub(crate) fn blocks(&self, others: &[(String, &[f64])]) -> Blocks {
        self.samples.blocks(&[&[(self.columns[0].name(), self.samples.energies)], others].concat())
    }
}
