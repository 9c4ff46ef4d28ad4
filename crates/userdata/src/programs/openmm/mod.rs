//! What is particular to the logs of OpenMM's SimulatedTempering and ExpandedEnsembleSampler.
//!
//! They have no energies, so a second file's are matched to them by step. In OpenMM 8.6 a row's `State`
//! is that at which the steps ran. In 8.2 its temperature is the one just drawn from π(k | σ), and since
//! that move keeps the joint distribution, the energy of the same step belongs to it too.

mod reduced;

use std::collections::HashMap;

use crate::columns::{Column, Heading, RowIndex, SourceFile};
use crate::error::Problem;

pub(crate) use self::reduced::{
    from_expanded_ensemble, is_exchange_log, is_replica_state, replicas,
};

/// A weight so many kT from its last value was still being learned.
const SETTLED: f64 = 0.5;

/// The columns with names such as `Weight 3` or `300K Weight`.
pub(crate) fn weights(source: &SourceFile) -> Vec<&Column> {
    let is_weight = |column: &&Column| {
        let key = &column.heading.key;
        key.ends_with("k_weight")
            || key.strip_prefix("weight_").is_some_and(|state| state.parse::<u32>().is_ok())
    };
    let is_log = source.columns[0].heading.key == "steps";
    source.columns.iter().filter(|column| is_log && is_weight(column)).collect()
}

/// The temperatures that the header of an older log lists.
pub(crate) fn temperatures(source: &SourceFile) -> Vec<f64> {
    let kelvin = |column: &&Column| column.heading.text.strip_suffix("K Weight")?.parse().ok();
    weights(source).iter().filter_map(kelvin).collect()
}

/// The number of rows up to the last whose weights were still moving.
pub(crate) fn adapting_rows(source: &SourceFile) -> Result<usize, Problem> {
    let columns: Vec<&[f64]> =
        weights(source).into_iter().map(Column::numbers).collect::<Result<_, _>>()?;
    if columns.is_empty() {
        return Ok(0);
    }
    let moving = |&row: &usize| {
        let gaps = columns.iter().map(|weights| weights[row] - weights[weights.len() - 1]);
        let mean = gaps.clone().sum::<f64>() / columns.len() as f64;
        gaps.map(|gap| (gap - mean).abs()).any(|gap| gap > SETTLED)
    };
    Ok((0..source.rows()).rfind(moving).map_or(0, |row| row + 1))
}

/// Adds the columns of `other` to the rows of the `log` that have the same step.
pub(crate) fn join(log: &mut SourceFile, mut other: SourceFile) -> Result<(), Problem> {
    let by_step = |source: &SourceFile| {
        let column = source.find(&["step", "steps"])?;
        let column = column.ok_or_else(|| {
            source.problem("there is no column `Step` by which to match the two files")
        })?;
        let (mut rows, steps) = (HashMap::new(), column.numbers()?);
        for (row, step) in steps.iter().enumerate() {
            if rows.insert((step + 0.0).to_bits(), row as RowIndex).is_some() {
                let cause = format!("step {step} comes twice, so its rows cannot be matched");
                return Err(column.problem(row, cause));
            }
        }
        Ok(rows)
    };
    let theirs = by_step(&other)?;
    let matched = |(step, row)| Some((row, *theirs.get(&step)?));
    let mut pairs = Vec::from_iter(by_step(log)?.into_iter().filter_map(matched));
    pairs.sort_unstable();
    match log.rows() - pairs.len() {
        _ if pairs.is_empty() => {
            return Err(other.problem("none of its steps is in the tempering log"));
        }
        0 => {}
        lost => log.warn(format!("{lost} rows have no energy at their step, and are left out")),
    }
    let (own, theirs): (Vec<RowIndex>, Vec<RowIndex>) = pairs.into_iter().unzip();
    log.take(&own);
    other.take(&theirs);
    for mut column in other.columns {
        if column.heading.key == "temperature" {
            column.heading = Heading::new("kinetic temperature (K)");
        }
        if log.columns.iter().all(|known| known.heading.key != column.heading.key) {
            log.columns.push(column);
        }
    }
    log.units.extend(other.units);
    log.warnings.extend(other.warnings);
    Ok(())
}
