//! An observable as the pilot recorded it.

use ladderlift_autocorrelation::{Circular, Period, SlowStates};
use ladderlift_reweighting::Tempered;

/// One column of a pilot, with a value for each row.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    pub values: &'a [f64],
    pub period: Option<Period>,
}

pub struct Series<'a> {
    pub name: String,
    pub column: Column<'a>,
    /// The states are sought in this. It is the column itself, or one of which that is a function.
    pub coordinate: Column<'a>,
    /// Why the column should not be trusted, if there is a reason.
    pub doubt: Option<String>,
}

fn by_chain<'v>(run: &Tempered<'_>, values: &'v [f64]) -> Vec<&'v [f64]> {
    run.chains.iter().map(|chain| &values[chain.clone()]).collect()
}

/// The series whose τ is the column's, with mean 0 and variance 1, and its unit.
pub(crate) fn standardised(
    run: &Tempered<'_>,
    Column { values, period }: Column<'_>,
) -> Option<(Vec<f64>, f64)> {
    let mut series = Vec::from(values);
    if let Some(period) = period {
        for (chain, own) in
            run.chains.iter().zip(Circular::new(period, &by_chain(run, values)).slowest())
        {
            series[chain.clone()].copy_from_slice(&own);
        }
    }
    let mean = series.iter().sum::<f64>() / series.len() as f64;
    let spread =
        (series.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / series.len() as f64).sqrt();
    series.iter_mut().for_each(|own| *own = (*own - mean) / spread);
    let unit = spread * period.map_or(1.0, |own| own.length / std::f64::consts::TAU);
    (spread.is_normal() && values.iter().any(|own| *own != values[0])).then_some((series, unit))
}

/// The states over all rows. If hot rows blur them or mix them at once, the coldest quarter may show them.
pub(crate) fn slow_states(
    run: &Tempered<'_>,
    Column { values, period }: Column<'_>,
) -> Option<SlowStates> {
    SlowStates::find(&by_chain(run, values), period).or_else(|| {
        let mut rungs = run.rungs.clone();
        let lowest = *rungs.select_nth_unstable(3 * run.rungs.len() / 4).1;
        let rows = run.rungs.iter().zip(values).filter(|(rung, _)| **rung >= lowest);
        SlowStates::find(&[&Vec::from_iter(rows.map(|(_, &value)| value))], period)
    })
}
