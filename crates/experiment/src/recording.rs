//! The samples of one group, series by series.

use ladderlift_sampling::{Measurement, Observer, ObserverError};

/// The samples of one chain, or of one replica.
pub(crate) struct Series {
    pub(crate) rungs: Vec<u32>,
    /// β, the energy and the observables.
    pub(crate) columns: Vec<Vec<f64>>,
}

#[derive(Default)]
pub(crate) struct Recording(pub(crate) Vec<Series>);

impl Observer for Recording {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        if self.0.is_empty() {
            let empty = |values: &[f64]| Series {
                rungs: Vec::new(),
                columns: vec![Vec::new(); 1 + values.len()],
            };
            self.0.extend(measurement.chains().map(|(_, values)| empty(values)));
        }
        let betas = measurement.ladder.betas();
        for (series, (at, values)) in self.0.iter_mut().zip(measurement.chains()) {
            series.rungs.push(at.rung as u32);
            let row = std::iter::once(&betas[at.rung]).chain(values);
            series.columns.iter_mut().zip(row).for_each(|(column, &value)| column.push(value));
        }
        Ok(())
    }
}
