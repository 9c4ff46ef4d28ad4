//! The column of potential energies, and the columns that must not be taken for it.

use ladderlift_tables::records::Parameter;

use crate::columns::names::{ENERGY, STATE, is_kinetic, is_kinetic_energy};
use crate::columns::{Column, PER_ATOM, SourceFile};
use crate::error::Problem;
use crate::layout::Layout;
use crate::programs::{gromacs, openmm};

/// Whether an energy follows the kinetic energy is judged on at most so many rows,
const ROWS_COMPARED: usize = 10_000;
/// and must show by so many standard errors.
const SIGNIFICANT: f64 = 5.0;

pub(crate) fn column<'a>(layout: &Layout, source: &'a SourceFile) -> Result<&'a Column, Problem> {
    let energy = match &layout.energy {
        Some(name) => source.column(name)?,
        None => usual(source)?,
    };
    let (key, name) = (energy.heading.key.as_str(), energy.name());
    if STATE.contains(&key) || openmm::is_replica_state(energy) {
        return Err(source.problem(format!("`{name}` holds the numbers of states, not energies")));
    }
    if is_kinetic(energy) {
        return Err(holds_kinetic(source, energy));
    }
    Ok(energy)
}

/// The part of the energy that the ladder heats, in our own samples of such a ladder.
pub(crate) fn heated(source: &SourceFile) -> Option<&Column> {
    source.find(&[Parameter::HEATED.conjugate]).ok()?
}

fn usual(source: &SourceFile) -> Result<&Column, Problem> {
    if let Some(heated) = heated(source) {
        return Ok(heated);
    }
    let energy = source.find(&ENERGY)?.ok_or_else(|| match openmm::weights(source).len() {
        0 => source.choice("there is no column `energy`; choose one with `--energy`"),
        _ => source.problem(
            "OpenMM's log has no energies; give the sampler's file of reduced energies, \
            or a StateDataReporter's of steps and potential energies, with `--energies`",
        ),
    })?;
    let rival = |other: &&Column| {
        ENERGY.contains(&other.heading.key.as_str()) && !std::ptr::eq(*other, energy)
    };
    match source.columns.iter().find(rival) {
        Some(other) => Err(source.problem(format!(
            "`{}` or `{}` may be the potential energy; choose one with `--energy`",
            energy.name(),
            other.name()
        ))),
        None => Ok(energy),
    }
}

fn holds_kinetic(source: &SourceFile, energy: &Column) -> Problem {
    let advice = match gromacs::is_dhdl(source) {
        true => gromacs::PRINT_THE_POTENTIAL,
        false => {
            "choose the potential energy with `--energy`, to which pV is added at constant pressure"
        }
    };
    let name = energy.name();
    source
        .problem(format!("`{name}` holds the kinetic energy, which no rung's weight has; {advice}"))
}

/// Fails if the `energy` holds a kinetic energy that the file has too, whatever it is called.
///
/// From one row of a rung to the next, ΔE/ΔK has the median 1 if it does, and at most 0 if not.
pub(super) fn check_against_kinetic(
    source: &SourceFile,
    energy: &Column,
    rungs: Option<&Column>,
) -> Result<(), Problem> {
    let kinetic = source.columns.iter().find(|column| is_kinetic_energy(&column.heading));
    let (Some(Ok(kinetic)), Ok(values)) = (kinetic.map(Column::numbers), energy.numbers()) else {
        return Ok(());
    };
    let stays =
        |&row: &usize| rungs.is_none_or(|rungs| rungs.identity(row) == rungs.identity(row - 1));
    let ratio = |row: usize| (values[row] - values[row - 1]) / (kinetic[row] - kinetic[row - 1]);
    let ratios = (1..kinetic.len()).filter(stays).map(ratio).filter(|ratio| ratio.is_finite());
    let ratios = Vec::from_iter(ratios.take(ROWS_COMPARED));
    let (following, all) = (ratios.iter().filter(|&&ratio| ratio > 0.5).count(), ratios.len());
    match 2.0 * following as f64 - all as f64 > SIGNIFICANT * (all as f64).sqrt() {
        true => Err(holds_kinetic(source, energy)),
        false => Ok(()),
    }
}

/// Multiplies the energies that LAMMPS has divided by the number of atoms.
pub(crate) fn of_all_atoms(source: &mut SourceFile) -> Result<(), Problem> {
    for column in &mut source.columns {
        let unit = column.heading.unit.as_deref().and_then(|unit| unit.strip_suffix(PER_ATOM));
        let Some(unit) = unit.map(|unit| unit.trim_end().to_owned()) else { continue };
        let Some(atoms) = source.stated.atoms else {
            return Err(Problem::new(format!(
                "`{}` is divided by the number of atoms, which the log does not give; log it with `thermo_modify norm no`",
                column.name()
            ))
            .in_file(&source.file));
        };
        column.heading.unit = Some(unit);
        let numbers = column.cells.values.iter_mut().filter(|value| !value.is_nan());
        numbers.for_each(|value| *value *= atoms);
    }
    Ok(())
}
