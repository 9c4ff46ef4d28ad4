//! The measurements that `measure_every` takes between the rows, solved by WHAM.

use ladderlift_reweighting::{Histogram, Wham};
use ladderlift_tables::records::{BlockVisits, Level, Record, sum_column};
use ladderlift_tables::store::{Failure, Table};

use crate::analyses::case_samples::Samples;

/// Its observables are these `names`, in this order.
pub(crate) fn solve(samples: &Samples<'_>, names: &[String]) -> Result<Wham, Failure> {
    let of_case = |table| -> Result<Table, Failure> {
        let mut cases = samples.lineage.naming().split(&samples.stored.table(table)?, &[])?;
        cases.retain(|(own, _)| own == samples.case);
        Ok(cases.pop().map(|(_, rows)| rows).unwrap_or_default())
    };
    let (visits, levels) =
        (of_case(BlockVisits::TABLE)?.records::<BlockVisits>()?, of_case(Level::TABLE)?);
    let blocks = visits.iter().map(|row| row.block + 1).max().unwrap_or(0);
    let mut histogram = Histogram::new(samples.betas(), blocks, names.len());
    visits.iter().for_each(|row| histogram.add_visits(row.block, row.rung, row.count));
    let energies = levels.floats(&sum_column(samples.conjugate()))?;
    let sums =
        names.iter().map(|name| levels.floats(&sum_column(name))).collect::<Result<Vec<_>, _>>()?;
    for (row, Level { block, count }) in levels.records()?.into_iter().enumerate() {
        let own = Vec::from_iter(sums.iter().map(|column| column[row]));
        histogram.add_level(block, energies[row] / count, count, &own);
    }
    histogram.solve().map_err(|error| Failure::other(format!("{}: {error}", samples.case)))
}
