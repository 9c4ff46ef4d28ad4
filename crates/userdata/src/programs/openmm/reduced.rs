//! The reduced energies that OpenMM's ReplicaExchangeReporter and ExpandedEnsembleSampler write.
//!
//! A row has u_k = U/(k_B·T_k) for every state k. Neither holds pV.

use ladderlift_tempering::BOLTZMANN;

use crate::columns::names::{CHAIN, STATE};
use crate::columns::{Cells, Column, Heading, RowIndex, SourceFile};
use crate::error::Problem;
use crate::layout::Layout;

/// A number that is printed with six digits is wrong by at most half this share of itself.
const SIX_DIGITS: f64 = 1e-5;

/// `Replica_3_State`, which is the state at which the steps up to its row ran.
pub(crate) fn is_replica_state(column: &Column) -> bool {
    replica(column).is_some()
}

fn replica(column: &Column) -> Option<u32> {
    column.heading.key.strip_prefix("replica_")?.strip_suffix("_state")?.parse().ok()
}

/// Whether this is the `log.csv` of a ReplicaExchangeReporter.
pub(crate) fn is_exchange_log(source: &SourceFile) -> bool {
    source.columns.iter().any(is_replica_state)
}

/// The potential energy in kJ/mol, and each state's temperature, from the `reduced` energies in all states.
///
/// They fix the temperatures but for a common factor, which the first that is listed gives.
fn potential(
    layout: &Layout,
    source: &SourceFile,
    reduced: &[&Column],
) -> Result<(Column, Vec<f64>), Problem> {
    let Some(&kelvin) = layout.temperatures.first() else {
        return Err(source.problem(
            "OpenMM does not log the states' temperatures; list them with `--temperatures 300,320,…`",
        ));
    };
    let (first, mut ladder) = (reduced[0].numbers()?, Vec::new());
    let product = |own: &[f64]| own.iter().zip(first).map(|(a, b)| a * b).sum::<f64>();
    for column in reduced {
        let own = column.numbers()?;
        let ratio = product(own) / product(first);
        let differs =
            |(own, first): (&f64, &f64)| (own - ratio * first).abs() > 2.0 * SIX_DIGITS * own.abs();
        if let Some(row) = own.iter().zip(first).position(differs) {
            return Err(column.problem(
                row,
                "the states differ in more than their temperature; give these reduced energies to Python's `mbar`",
            ));
        }
        ladder.push(kelvin / ratio);
    }
    let mut energy = reduced[0].clone();
    energy.cells.values.iter_mut().for_each(|value| *value *= BOLTZMANN * kelvin);
    energy.heading = Heading::new("potential energy (kJ/mol)");
    Ok((energy, ladder))
}

/// Puts the potential energy in place of the columns `u0`, `u1`, … of an expanded ensemble.
pub(crate) fn from_expanded_ensemble(
    layout: &Layout,
    source: &mut SourceFile,
) -> Result<(), Problem> {
    let names = Vec::from_iter((0..super::weights(source).len()).map(|state| format!("u{state}")));
    let found = names.iter().map(|name| source.find(&[name]).ok().flatten());
    let Some(reduced) = found.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()) else {
        return Ok(());
    };
    let (energy, ladder) = potential(layout, source, &reduced)?;
    source.columns.retain(|column| !names.contains(&column.heading.key));
    source.columns.push(energy);
    source.stated.ladder = ladder;
    Ok(())
}

/// One file for each replica, from the `tables` `log.csv`, `energy.csv` and any `volume.csv`.
///
/// Only the first has steps, so their rows are matched in order.
pub(crate) fn replicas(
    layout: &Layout,
    mut tables: Vec<SourceFile>,
) -> Result<Vec<SourceFile>, Problem> {
    let rows = tables.iter().map(SourceFile::rows).min().unwrap_or(0);
    let count = tables[0].columns.iter().filter(|column| is_replica_state(column)).count();
    for (table, width) in tables.iter().skip(1).zip([count * count, count]) {
        // A kill may come between the writing of two files. A row that is lost earlier would shift all others.
        let lacks_the_last = table.rows() + 1 == tables[0].rows()
            && table.columns[0].places.of(table.rows() - 1).1 == table.rows();
        if table.columns.len() != width || !(table.rows() == tables[0].rows() || lacks_the_last) {
            return Err(table.problem(format!(
                "it has {} rows of {} numbers, but {} needs {} rows of {width}",
                table.rows(),
                table.columns.len(),
                tables[0].file.display(),
                tables[0].rows()
            )));
        }
    }
    tables.iter_mut().for_each(|table| table.take(&Vec::from_iter(0..rows as RowIndex)));
    let warnings = Vec::from_iter(tables.iter().flat_map(|table| table.warnings.clone()));
    let [log, energies, volumes @ ..] = &tables[..] else {
        return Err(tables[0].problem(
            "it holds the replicas' states, and no energies; give the reporter's `energy.csv` with `--energies`",
        ));
    };
    let (mut states, counters): (Vec<_>, Vec<_>) =
        log.columns.iter().partition(|own| is_replica_state(own));
    states.sort_by_key(|column| replica(column));
    let mut replicas = Vec::<SourceFile>::new();
    for (replica, state) in states.into_iter().enumerate() {
        let reduced = Vec::from_iter(&energies.columns[replica * count..][..count]);
        let (energy, ladder) = potential(layout, log, &reduced)?;
        let named =
            |column: &Column, name| Column { heading: Heading::new(name), ..column.clone() };
        let mut own =
            SourceFile::with_columns(&log.file, counters.iter().copied().cloned().collect());
        own.columns.extend([named(state, STATE[0]), energy]);
        own.columns
            .extend(volumes.first().map(|all| named(&all.columns[replica], "volume (nm^3)")));
        own.add(CHAIN, Cells::constant(replica as f64, rows));
        own.stated.ladder = replicas.first().map_or(ladder, |first| first.stated.ladder.clone());
        replicas.push(own);
    }
    replicas[0].warnings = warnings;
    Ok(replicas)
}
