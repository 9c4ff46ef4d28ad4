//! The ladder of a user's run, and each row's rung.

use ladderlift_tempering::{BOLTZMANN, Ladder};
use rayon::prelude::*;

use crate::columns::names::{BETA, STATE, TEMPERATURE, THERMOSTAT};
use crate::columns::{Column, SourceFile};
use crate::error::Problem;
use crate::layout::Layout;
use crate::programs::openmm;
use crate::units;

const MOST_RUNGS: usize = 2048;
/// A listed temperature may be a file's own, rounded by this share.
const ROUNDED: f64 = 2e-3;
/// Within this share, a listed temperature is as exact as the file's.
const EXACT: f64 = 1e-5;

pub(crate) struct Rungs<'a> {
    /// The rungs' β, in rising order.
    pub(crate) betas: Vec<f64>,
    pub(crate) of_rows: Vec<u32>,
    /// k_B in the unit of the energy, if the rungs are temperatures.
    pub(crate) boltzmann: Option<f64>,
    pub(crate) column: &'a Column,
}

impl<'a> Rungs<'a> {
    pub(crate) fn of(
        layout: &Layout,
        source: &'a SourceFile,
        energy: &Column,
    ) -> Result<Self, Problem> {
        let Levels { column, of_states, listed, in_kelvin } = levels(layout, source, energy)?;
        let values = distinct(source, column)?;
        let unit =
            in_kelvin.then(|| units::for_temperatures(layout, source, energy)).transpose()?;
        let boltzmann = unit.map(|(_, size)| BOLTZMANN / size);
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
        let of_rows =
            column.cells.values.par_iter().map(|&value| of_values[place(&values, value)]).collect();
        Ok(Self { betas, of_rows, boltzmann, column })
    }
}

/// The ladder that the files have `stated`, unless the user has `listed` another.
fn agreed(
    source: &SourceFile,
    stated: &[f64],
    listed: &[f64],
    flag: &str,
) -> Result<Vec<f64>, Problem> {
    let is_near = |own: f64, listed: f64, share: f64| (own - listed).abs() <= share * own.abs();
    let all_near = |own: &[f64]| {
        own.len() == listed.len()
            && own.iter().zip(listed).all(|(&own, &listed)| is_near(own, listed, ROUNDED))
    };
    let short = |value: &f64| format!("{value:.5e}").parse().unwrap_or(*value);
    if all_near(stated) {
        let chosen =
            |(own, &listed)| if is_near(short(own), listed, EXACT) { listed } else { short(own) };
        return Ok(stated.iter().zip(listed).map(chosen).collect());
    }
    if listed.is_empty() || all_near(&[stated[0], stated[stated.len() - 1]]) {
        return Ok(stated.iter().map(short).collect());
    }
    let own = Vec::from_iter(stated.iter().map(|value| short(value).to_string())).join(",");
    Err(source.problem(format!(
        "by the files themselves the rungs are {own}, and not those of `--{flag}`"
    )))
}

/// The β or the temperature of each state, and whether they are temperatures.
fn of_states(
    layout: &Layout,
    source: &SourceFile,
    energy: &Column,
) -> Result<(Vec<f64>, bool), Problem> {
    if !layout.betas.is_empty() && !layout.temperatures.is_empty() {
        return Err(source.problem("list β or temperatures, not both"));
    }
    if let Some(beta) = layout.betas.iter().find(|beta| !beta.is_finite()) {
        return Err(source.problem(format!("{beta} is no β")));
    }
    let (stated, is_reduced) = (&source.stated.ladder, units::is_reduced(energy));
    let in_kelvin = layout.betas.is_empty() && !(is_reduced && layout.temperatures.is_empty());
    let boltzmann = match is_reduced {
        true => Some(1.0),
        false => units::of_energy(layout, source, energy)?.map(|unit| BOLTZMANN / unit.1),
    };
    let ladder = match (in_kelvin, boltzmann.filter(|_| !stated.is_empty())) {
        (true, None) => listed_temperatures(layout, source)?,
        (true, Some(_)) => agreed(source, stated, &layout.temperatures, "temperatures")?,
        (false, None) => layout.betas.clone(),
        (false, Some(boltzmann)) => {
            let betas = Vec::from_iter(stated.iter().map(|kelvin| 1.0 / (boltzmann * kelvin)));
            agreed(source, &betas, &layout.betas, "betas")?
        }
    };
    match ladder.iter().find(|kelvin| in_kelvin && !(1e-6..1e12).contains(*kelvin)) {
        Some(kelvin) => Err(source.problem(format!("{kelvin} is no temperature in kelvin"))),
        None => Ok((ladder, in_kelvin)),
    }
}

/// The temperature of each state. A list of two stands for the ends of OpenMM's own geometric ladder.
fn listed_temperatures(layout: &Layout, source: &SourceFile) -> Result<Vec<f64>, Problem> {
    Ok(match (&layout.temperatures[..], openmm::weights(source).len()) {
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
    })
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

fn levels<'a>(
    layout: &Layout,
    source: &'a SourceFile,
    energy: &Column,
) -> Result<Levels<'a>, Problem> {
    if let Some(column) = source.find(&[THERMOSTAT])?.filter(|_| !layout.listed().is_empty()) {
        let mut listed = layout.temperatures.clone();
        listed.sort_by(f64::total_cmp);
        listed.dedup();
        agreed(source, &distinct(source, column)?, &listed, "temperatures")?;
        return Ok(Levels { column, of_states: None, listed: Vec::new(), in_kelvin: true });
    }
    if layout.goes_by_states(source) {
        let (listed, in_kelvin) = of_states(layout, source, energy)?;
        let column = source
            .find(&STATE)?
            .ok_or_else(|| source.problem("a list of temperatures needs a column `state`"))?;
        numbered_states(column, listed.len(), "temperatures")?;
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
                return Err(source.choice(
                    "there is no column `beta` or `temperature`; choose one with `--beta` or `--temperature`, \
                    or list one for each file or column with `--temperatures`",
                ));
            }
        },
    };
    let values = column.numbers()?;
    let is_kelvin = |unit: &str| ["k", "kelvin"].contains(&unit.to_lowercase().as_str());
    if let Some(unit) = column.heading.unit.as_ref().filter(|unit| in_kelvin && !is_kelvin(unit)) {
        let cause = format!("`{}` is in {unit}, but temperatures must be in kelvin", column.name());
        return Err(source.problem(cause));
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

/// The values of a `column` of states, which must be those of so many `things`, counted from 0.
pub(crate) fn numbered_states<'c>(
    column: &'c Column,
    count: usize,
    things: &str,
) -> Result<&'c [f64], Problem> {
    let states = column.numbers()?;
    let is_listed =
        |state: &f64| (0.0..count as f64).contains(state) && f64::from(*state as u32) == *state;
    match states.iter().position(|state| !is_listed(state)) {
        Some(row) => Err(column.problem(
            row,
            format!("state {} is not among the {count} {things}, counted from 0", states[row]),
        )),
        None => Ok(states),
    }
}
