//! The samples of one group, series by series.

use ladderlift_sampling::{Measurement, Observer, ObserverError};

/// Those of one chain, or of one replica.
#[derive(Clone)]
pub(crate) struct Series {
    pub(crate) rungs: Vec<u32>,
    /// β, the energy and the observables.
    pub(crate) columns: Vec<Vec<f64>>,
}

pub(crate) struct Recording {
    columns: usize,
    pub(crate) series: Vec<Series>,
}

impl Recording {
    pub(crate) fn new(columns: usize) -> Self {
        Self { columns, series: Vec::new() }
    }
}

impl Observer for Recording {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        if self.series.is_empty() {
            let (count, columns) = (measurement.chains().count(), vec![Vec::new(); self.columns]);
            self.series = vec![Series { rungs: Vec::new(), columns }; count];
        }
        let betas = measurement.ladder.betas();
        for (series, (at, values)) in self.series.iter_mut().zip(measurement.chains()) {
            series.rungs.push(at.rung as u32);
            let row = std::iter::once(&betas[at.rung]).chain(values);
            series.columns.iter_mut().zip(row).for_each(|(column, &value)| column.push(value));
        }
        Ok(())
    }
}
