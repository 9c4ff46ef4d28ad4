//! A user's tempering run: each row's rung and energy.

use std::collections::BTreeSet;
use std::ops::Range;

use ladderlift_md::BOLTZMANN;
use ladderlift_tempering::Ladder;

use super::{DataFile, Rows, openmm};
use crate::input::Problem;
use crate::sheet::{Column, Sheet};

const MOST_RUNGS: usize = 2048;
const ENERGY: [&str; 5] = ["energy", "potential_energy", "potential", "poteng", "epot"];
const BETA: [&str; 3] = ["beta", "β", "inverse_temperature"];
const TEMPERATURE: [&str; 3] = ["temperature", "temp", "kelvin"];
const STATE: [&str; 3] = ["state", "rung", "thermodynamic_state"];
/// Each with its size in kJ/mol.
const UNITS: [(&str, f64); 5] = [
    ("kJ/mol", 1.0),
    ("kcal/mol", 4.184),
    ("J/mol", 1e-3),
    ("eV", 96.485_332_123_31),
    ("hartree", 2_625.499_639_48),
];

pub(crate) struct Run<'a> {
    /// Rising. Some may have no rows.
    pub(crate) betas: Vec<f64>,
    pub(crate) rungs: Vec<u32>,
    pub(crate) energies: &'a [f64],
    pub(crate) chains: Vec<Range<usize>>,
    /// The energy's unit and k_B in it, if the rungs were given in kelvin.
    pub(crate) kelvin: Option<(&'static str, f64)>,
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
    sheet: &Sheet,
    energy: &Column,
) -> Result<(&'static str, f64), Problem> {
    let known = || Vec::from_iter(UNITS.map(|unit| unit.0)).join(", ");
    let listed: Vec<_> = sheet.units.iter().filter_map(|name| unit_named(name)).collect();
    let written = energy
        .heading
        .unit
        .as_deref()
        .and_then(unit_named)
        .or(listed.first().copied().filter(|_| listed.len() == 1));
    let given = file.unit.as_deref().map(|name| {
        unit_named(name)
            .ok_or_else(|| sheet.problem(format!("unknown unit `{name}` (known: {})", known())))
    });
    match (written, given.transpose()?) {
        (Some(written), Some(given)) if written != given => {
            Err(sheet.problem(format!("the header has the energy in {}, but the unit given is {}", written.0, given.0)))
        }
        (Some(unit), _) | (_, Some(unit)) => Ok(unit),
        (None, None) => Err(sheet.problem(format!(
            "temperatures need the unit of `{}`, and the header has none that is known; give `--unit` ({})",
            energy.name(),
            known()
        ))),
    }
}

/// Of each state. Two stand for the ends of OpenMM's own geometric ladder.
fn listed_temperatures(file: &DataFile, sheet: &Sheet) -> Result<Vec<f64>, Problem> {
    let listed = match (&file.temperatures[..], openmm::weights(sheet).len()) {
        (&[low, high], states @ 3..) => Ladder::evenly_spaced(0.0, 1.0, states)
            .iter()
            .map(|&share| low * libm::pow(high / low, share))
            .collect(),
        (listed, states) if states > 0 && listed.len() != states => {
            return Err(sheet.problem(format!(
                "the log has {states} states, but {} temperatures are given",
                listed.len()
            )));
        }
        (listed, _) => listed.to_vec(),
    };
    match listed.iter().find(|kelvin| !(1e-6..1e12).contains(*kelvin)) {
        Some(kelvin) => Err(sheet.problem(format!("{kelvin} is no temperature in kelvin"))),
        None => Ok(listed),
    }
}

/// The column that gives the rungs, each row's β or T, the rungs that are listed, and whether they are T.
type Levels<'a> = (&'a Column, Vec<f64>, Vec<f64>, bool);

fn levels<'a>(file: &DataFile, sheet: &'a Sheet) -> Result<Levels<'a>, Problem> {
    if !file.temperatures.is_empty() {
        let listed = listed_temperatures(file, sheet)?;
        let column = sheet
            .find(&STATE)?
            .ok_or_else(|| sheet.problem("a list of temperatures needs a column `state`"))?;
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
            return Err(sheet.problem("name a column of β or one of temperatures, not both"));
        }
        (Some(name), None) => (sheet.column(name)?, false),
        (None, Some(name)) => (sheet.column(name)?, true),
        (None, None) => match (sheet.find(&BETA)?, sheet.find(&TEMPERATURE)?) {
            (Some(_), Some(column)) if file.unit.is_some() => (column, true),
            (Some(column), _) => (column, false),
            (None, Some(column)) => (column, true),
            (None, None) if sheet.find(&STATE)?.is_some() => {
                return Err(sheet.problem("the rows have states but no temperatures; list those with `--temperatures 300,320,…`"));
            }
            (None, None) => {
                return Err(missing(
                    sheet,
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
        return Err(sheet.problem(format!(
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
        if in_kelvin { openmm::temperatures(sheet) } else { Vec::new() },
        in_kelvin,
    ))
}

/// The column that gives the rungs, if there plainly is one.
pub(super) fn rung_column<'a>(file: &DataFile, sheet: &'a Sheet) -> Option<&'a Column> {
    match file.beta.as_ref().or(file.temperature.as_ref()) {
        Some(name) => sheet.column(name).ok(),
        None => sheet.find(&[&BETA[..], &TEMPERATURE, &STATE].concat()).ok()?,
    }
}

fn missing(sheet: &Sheet, column: &str, flag: &str) -> Problem {
    let names = Vec::from_iter(sheet.columns.iter().map(Column::name)).join(", ");
    sheet.problem(format!("there is no column {column}; choose one with {flag} (columns: {names})"))
}

impl<'a> Run<'a> {
    /// Whether the rows tell of a ladder at all.
    pub(crate) fn is_meant(file: &DataFile, sheet: &Sheet) -> bool {
        let has = |keys: &[&str]| !matches!(sheet.find(keys), Ok(None));
        [&file.energy, &file.beta, &file.temperature].iter().any(|name| name.is_some())
            || !file.temperatures.is_empty()
            || (has(&ENERGY) && (has(&BETA) || has(&TEMPERATURE) || has(&STATE)))
    }

    pub(crate) fn new(file: &DataFile, rows: &'a Rows) -> Result<Self, Problem> {
        let sheet = &rows.sheet;
        let energy = match &file.energy {
            Some(name) => sheet.column(name)?,
            None => sheet.find(&ENERGY)?.ok_or_else(|| match openmm::weights(sheet).len() {
                0 => missing(sheet, "`energy`", "`--energy`"),
                _ => sheet.problem("OpenMM's tempering log has no energies; give a StateDataReporter's file of steps and potential energies with `--energies`"),
            })?,
        };
        let rival = |other: &&Column| {
            ENERGY.contains(&other.heading.key.as_str()) && !std::ptr::eq(*other, energy)
        };
        if let (None, Some(other)) = (&file.energy, sheet.columns.iter().find(rival)) {
            let (one, other) = (energy.name(), other.name());
            return Err(sheet.problem(format!(
                "`{one}` or `{other}` may be the potential energy; choose one with `--energy`"
            )));
        }
        let (column, values, listed, in_kelvin) = levels(file, sheet)?;
        let mut distinct = BTreeSet::new();
        distinct.extend(values.iter().map(|value| (value + 0.0).to_bits()));
        if distinct.len() > MOST_RUNGS || (distinct.len() > 2 && 2 * distinct.len() > values.len())
        {
            return Err(sheet.problem(format!(
                "`{}` has {} different values in {} rows; it must hold each row's rung, not an instantaneous temperature",
                column.name(), distinct.len(), values.len()
            )));
        }
        let kelvin = in_kelvin.then(|| energy_unit(file, sheet, energy)).transpose()?;
        let kelvin = kelvin.map(|(name, size)| (name, BOLTZMANN / size));
        let beta = |value: f64| kelvin.map_or(value, |(_, boltzmann)| 1.0 / (boltzmann * value));
        let mut betas: Vec<f64> =
            distinct.into_iter().map(f64::from_bits).chain(listed).map(beta).collect();
        betas.sort_by(f64::total_cmp);
        betas.dedup();
        let rung = |&value: &f64| betas.partition_point(|&own| own < beta(value)) as u32;
        let rungs: Vec<u32> = values.iter().map(rung).collect();
        let chains = rows.chains.clone();
        Ok(Self {
            betas,
            rungs,
            energies: energy.numbers()?,
            chains,
            kelvin,
            columns: [energy, column],
        })
    }

    /// In kelvin, if the rungs were.
    pub(super) fn temperature(&self, beta: f64) -> Option<f64> {
        self.kelvin.map(|(_, boltzmann)| (1e9 / (boltzmann * beta)).round() / 1e9)
    }

    /// "300 K" or "β = 0.4".
    pub(super) fn name(&self, beta: f64) -> String {
        let short = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
        self.temperature(beta)
            .map_or(format!("β = {}", short(beta)), |kelvin| format!("{} K", short(kelvin)))
    }
}
