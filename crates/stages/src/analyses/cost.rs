//! What an analysis of samples is expected to cost. The constants are measured.

use crate::stage::{Cost, Lineage};

/// Reading one value, and finding its share of a τ.
const SECONDS_PER_VALUE: f64 = 6e-8;
/// What each chain's series takes, however short it is.
const SECONDS_PER_SERIES: f64 = 4e-5;
const MEMORY_PER_SERIES: f64 = 4500.0;
/// The transform of one chain, for each of its rows.
const MEMORY_OF_TRANSFORM: f64 = 32.0;
/// Opening a case's parts, and making its tables.
const SECONDS_PER_CASE: f64 = 5e-3;
const MEMORY_PER_CASE: f64 = 2e4;
/// A row of a result: as a record, in its case's table, in the joined one and in the file.
const MEMORY_PER_RESULT: f64 = 250.0;
const BYTES_PER_RESULT: f64 = 25.0;

/// What an analysis asks of one case.
pub(crate) struct Demand {
    /// The columns that it goes through from end to end.
    pub(crate) columns: f64,
    /// The bytes that it holds for each row meanwhile.
    pub(crate) bytes_per_row: f64,
    /// The rows of its tables.
    pub(crate) results: f64,
    pub(crate) seconds_per_result: f64,
}

impl Demand {
    /// The demand of a τ and a C(t) for each of so many `observables`, with the checks on the rungs.
    pub(crate) fn of_series(observables: usize) -> Self {
        let observables = observables as f64;
        Self {
            columns: observables + 1.5,
            bytes_per_row: 16.0,
            results: 100.0 * observables,
            seconds_per_result: 5e-7,
        }
    }

    /// The demand of so many `results` by reweighting so many `observables`, with their checks.
    pub(crate) fn of_reweighting(observables: usize, results: usize) -> Self {
        let (observables, results) = (observables as f64, results as f64);
        Self {
            columns: 2.0 * observables + 3.0,
            bytes_per_row: 56.0 + 8.0 * observables,
            results,
            seconds_per_result: 5e-5,
        }
    }
}

/// The cost of this `demand` on each case of a `source`. A thread has one case at a time.
pub(crate) fn of_analysis(source: &Lineage, demand: &Demand) -> Cost {
    let mut cost = Cost { threads: source.cases.len(), ..Cost::default() };
    for case in &source.cases {
        let run = source.variant(case).run;
        let (series, length) = ((run.chains * case.replicas()) as f64, run.rows() as f64);
        // The means between rows are a second series.
        let rows = series * length * if run.record_every > 1 { 1.5 } else { 1.0 };
        let column = rows * SECONDS_PER_VALUE + series * SECONDS_PER_SERIES;
        let held =
            rows * demand.bytes_per_row + series * MEMORY_PER_SERIES + length * MEMORY_OF_TRANSFORM;
        cost.core_seconds +=
            SECONDS_PER_CASE + demand.columns * column + demand.results * demand.seconds_per_result;
        cost.bytes += demand.results * BYTES_PER_RESULT;
        cost.memory += MEMORY_PER_CASE + demand.results * MEMORY_PER_RESULT;
        cost.memory_per_thread = cost.memory_per_thread.max(demand.columns.min(1.0) * held);
    }
    cost
}
