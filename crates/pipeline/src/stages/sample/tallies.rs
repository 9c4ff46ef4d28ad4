//! The tables `visits` and `levels`, which hold what `measure_every` measured.

use ladderlift_sampling::Tally;
use ladderlift_tempering::{Engine, Ladder};

use crate::Failure;
use crate::case::CaseId;
use crate::stage::{Lineage, Output};
use crate::table::{Value, cells};

/// Across a continuous model's level, the rungs' relative weights change by 1 part in 64.
pub(super) fn level_width(engine: &dyn Engine, ladder: &Ladder) -> f64 {
    let betas = ladder.betas();
    let (lowest, highest) = (betas[0], betas[betas.len() - 1]);
    engine.energy_quantum().unwrap_or(1.0 / (64.0 * (highest - lowest).max(0.1 * highest)))
}

pub(super) fn write<'a>(
    tallies: impl Iterator<Item = (CaseId, &'a Tally)>,
    lineage: &Lineage,
    output: &mut Output,
) -> Result<(), Failure> {
    let mut visits = CaseId::table().integers(&["block", "rung"]).floats(&["count"]);
    let levels = CaseId::table().integers(&["block"]).floats(&["count"]);
    let mut levels = lineage.observables[1..]
        .iter()
        .fold(levels, |table, name| table.floats(&[&format!("sum_{name}")]));
    for (case, tally) in tallies {
        for (block, rung, count) in tally.visits() {
            visits.push(case.row(cells![block, rung, count]));
        }
        for level in tally.levels() {
            levels.push(
                case.row(cells![level.block, level.count])
                    .chain(level.sums.iter().copied().map(Value::from)),
            );
        }
    }
    output.table("visits", &visits)?;
    output.table("levels", &levels)
}
