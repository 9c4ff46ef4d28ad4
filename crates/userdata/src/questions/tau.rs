//! τ of one column.

use ladderlift_autocorrelation::{
    Circular, OtherVariables, Time, TimedVariable, Wording, correlation, equilibration,
    settling_rows, slices, without_direction,
};
use ladderlift_tables::records::Record;

use super::{Answer, Periodicity};
use crate::columns::Column;
use crate::error::Problem;
use crate::layout::Layout;
use crate::rows::Rows;

ladderlift_tables::record! {
    /// The autocorrelation time and the mean of one column.
    struct SeriesTime in "tau" {
        /// The name of the column.
        column: String,
        /// τ = 1 + 2ΣC(t), in rows. So many rows are worth one independent sample.
        tau: f64,
        tau_error: f64,
        /// Whether the result has passed every check.
        reliable: bool,
        /// The mean, or for an angle the mean direction. Its error allows for τ.
        mean: f64,
        mean_error: f64,
        /// `samples` over τ.
        effective_samples: f64,
        /// The rows that were used.
        samples: usize,
        /// The number of chains.
        chains: usize,
        /// The rows that were dropped from the start of each chain.
        discarded: usize,
        /// Why it is not reliable. It is empty if it is.
        doubt: String,
        /// The unit of the column, if its header has one.
        unit: String,
        /// Its period, if it is periodic.
        period: f64,
        /// τ in the file's own time, if it has a column for that.
        tau_time: f64,
        tau_time_error: f64,
        /// The unit of that time.
        time_unit: String,
    }
}

fn only_column(rows: &Rows) -> Result<&Column, Problem> {
    let all = &rows.source.columns;
    match Vec::from_iter(all.iter().filter(|column| all.len() == 1 || !rows.is_counter(column)))[..]
    {
        [only] => Ok(only),
        _ => Err(rows.source.choice("choose one with `--column`")),
    }
}

/// The table `tau` of one `column`, and its C(t).
pub fn tau(
    layout: &Layout,
    rows: &Rows,
    column: Option<&str>,
    equilibrate: bool,
) -> Result<Answer, Problem> {
    fn after<'v>(chains: &[&'v [f64]], start: usize) -> Vec<&'v [f64]> {
        chains.iter().map(|chain| &chain[start..]).collect()
    }
    let column = column.map_or_else(|| only_column(rows), |name| rows.source.column(name))?;
    let values = rows.by_chain(column.numbers()?);
    let Periodicity { period, doubt: suspicion } =
        Periodicity::of_each(layout, rows, &[column])?.remove(0);
    let circular = |start| period.map(|period| Circular::new(period, &after(&values, start)));
    let turned = circular(0).map(Circular::slowest);
    let series = turned.as_deref().map_or(values.clone(), slices);
    let start = if equilibrate { settling_rows(&series) } else { 0 };
    let chains = after(&series, start);
    let fault = |error| rows.source.problem(format!("column `{}`: {error}", column.name()));
    let row = &|chain: usize, row| column.places.name(rows.chains[chain].start + start + row);
    let wording = Wording { chains: &rows.chain_names, row, drop_start: "`--equilibrate`" };
    let (time, doubt) = TimedVariable::new(column.name(), &chains)
        .judge(&chains, OtherVariables::default(), wording)
        .map_err(fault)?;
    let shortest = rows.chains.iter().map(|chain| chain.len()).min().unwrap_or(0);
    let drifts = (start > 0 && equilibration(&series) == shortest / 2)
        .then(|| "the series still drifts after half of it; run longer".into());
    let doubt = rows.doubt().or(suspicion).or(drifts).or(doubt);

    let Time { tau, error, mean, mean_error, samples, .. } = time;
    let mean = circular(start).map_or(Some((mean, mean_error)), |own| own.mean());
    let mut warnings = Vec::from_iter(mean.is_none().then(|| without_direction(&column.name())));
    let (mean, mean_error) = mean.unwrap_or((f64::NAN, f64::NAN));
    let (spacing, time_unit) = rows.timing.spacing.clone().unwrap_or((f64::NAN, String::new()));
    let table = SeriesTime::sheet(&[SeriesTime {
        column: column.name(),
        tau,
        tau_error: error,
        reliable: doubt.is_none(),
        mean,
        mean_error,
        effective_samples: samples as f64 / tau,
        samples,
        chains: chains.len(),
        discarded: layout.discard + start,
        doubt: doubt.clone().unwrap_or_default(),
        unit: rows.source.unit(column).unwrap_or_default().into(),
        period: period.map_or(f64::NAN, |period| period.length),
        tau_time: tau * spacing,
        tau_time_error: error * spacing,
        time_unit,
    }]);
    let warning = doubt.map(|doubt| format!("τ is unreliable: {doubt}"));

    let correlation = correlation(&chains).map_err(fault)?;
    warnings.extend(warning);
    let tables = vec![(SeriesTime::TABLE, table)];
    Ok(Answer { tables, warnings, correlation, ..Answer::default() })
}
