//! Turns a group's iterations into rows.

use serde::{Deserialize, Serialize};

use crate::Measurement;

/// Samples by column, in order of iteration, then of chain, and then of replica.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rows {
    /// The chain, counted within its case.
    pub chain: Vec<i64>,
    /// The iteration, from 1 after the burn-in.
    pub iteration: Vec<i64>,
    /// The rung at which the steps ran.
    pub rung: Vec<i64>,
    /// The direction, ±1.
    pub direction: Vec<i64>,
    /// β, the energy and the observables. If only some iterations are recorded, the same again,
    /// averaged over the iterations since the row before.
    pub values: Vec<Vec<f64>>,
}

/// Keeps every `record_every`-th iteration.
///
/// The averages make up for the thinning: they have the asymptotic variance of the whole series,
/// so τ can be found even when it is shorter than the gap between rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Recorder {
    record_every: u64,
    /// Each chain's values, summed since the last row.
    sums: Vec<f64>,
    #[serde(skip)]
    rows: Rows,
}

impl Recorder {
    pub fn new(record_every: u64) -> Self {
        Self { record_every: record_every.max(1), sums: Vec::new(), rows: Rows::default() }
    }

    pub fn observe(&mut self, measurement: Measurement<'_>) {
        let width = 1 + measurement.values.len() / measurement.positions.len();
        let betas = measurement.ladder.betas();
        if self.record_every > 1 {
            self.sums.resize(measurement.positions.len() * width, 0.0);
            for ((at, values), sums) in measurement.chains().zip(self.sums.chunks_exact_mut(width))
            {
                sums[0] += betas[at.rung];
                sums[1..].iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
            }
        }
        if !measurement.iteration.is_multiple_of(self.record_every) {
            return;
        }

        let (rows, positions) = (&mut self.rows, measurement.positions);
        rows.values.resize_with(if self.record_every > 1 { 2 * width } else { width }, Vec::new);
        let chains =
            (measurement.first_chain as i64..).take(positions.len() / measurement.replicas);
        rows.chain
            .extend(chains.flat_map(|chain| std::iter::repeat_n(chain, measurement.replicas)));
        rows.iteration.extend(positions.iter().map(|_| measurement.iteration as i64));
        rows.rung.extend(positions.iter().map(|at| at.rung as i64));
        rows.direction.extend(positions.iter().map(|at| i64::from(at.direction.sign())));
        rows.values[0].extend(positions.iter().map(|at| betas[at.rung]));
        for (index, column) in rows.values[1..width].iter_mut().enumerate() {
            column.extend(measurement.chains().map(|(_, values)| values[index]));
        }
        for (index, column) in rows.values[width..].iter_mut().enumerate() {
            column.extend(
                self.sums.chunks_exact(width).map(|sums| sums[index] / self.record_every as f64),
            );
        }
        self.sums.fill(0.0);
    }

    /// Hands over the rows so far. Take them before the recorder is stored.
    pub fn take(&mut self) -> Rows {
        std::mem::take(&mut self.rows)
    }
}
