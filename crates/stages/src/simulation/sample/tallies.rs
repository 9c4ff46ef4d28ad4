//! The tables `visits` and `levels`, which hold what `measure_every` measured.

use ladderlift_sampling::Tally;
use ladderlift_tables::records::{BlockVisits, ByCase, CaseId, Level, Record, sum_column};
use ladderlift_tables::store::{Failure, Table, joined};
use ladderlift_tempering::Engine;

use crate::stage::{Lineage, Output, Variant};

/// Across a continuous model's level, the rungs' relative weights change by 1 part in 64.
pub(crate) fn level_width(engine: &dyn Engine, betas: &[f64]) -> f64 {
    let (lowest, highest) = (betas[0], betas[betas.len() - 1]);
    engine.energy_quantum().unwrap_or(1.0 / (64.0 * (highest - lowest).max(0.1 * highest)))
}

/// Fails if the mean energies at the ends of a ladder of these `weights` lie too many levels apart.
pub(crate) fn check_levels(weights: &Lineage) -> Result<(), String> {
    for Variant { system, ladders, swept, .. } in weights.variants.iter() {
        let Some(betas) = ladders.values().next() else { continue };
        let ends = [betas[0], betas[betas.len() - 1]].map(|beta| system.typical_energy(beta));
        let [Some(high), Some(low)] = ends else { continue };
        let Ok(engine) = system.engine() else { continue };
        let levels = (high - low).abs() / level_width(&*engine, betas);
        if levels > Tally::MOST_LEVELS {
            return Err(format!(
                "the ladder's ends lie about {levels:.0} energy levels apart{swept}, past the limit of {}; \
                 leave this key out, or narrow the ladder",
                Tally::MOST_LEVELS
            ));
        }
    }
    Ok(())
}

#[derive(Default)]
pub(crate) struct TallyTables {
    visits: ByCase<BlockVisits>,
    levels: Vec<(CaseId, Table)>,
}

impl TallyTables {
    pub(crate) fn add(
        &mut self,
        case: &CaseId,
        tally: &Tally,
        lineage: &Lineage,
    ) -> Result<(), Failure> {
        for (block, rung, count) in tally.visits() {
            self.visits.push(case, BlockVisits { block, rung, count });
        }
        let levels: Vec<_> = tally.levels().collect();
        let counts =
            Vec::from_iter(levels.iter().map(|own| Level { block: own.block, count: own.count }));
        let sums = lineage.observables[1..].iter().enumerate().map(|(index, name)| {
            Table::column(&sum_column(name), levels.iter().map(|level| level.sums[index]).collect())
        });
        self.levels.push((
            case.clone(),
            Table::side_by_side([Table::of(&counts)].into_iter().chain(sums))?,
        ));
        Ok(())
    }

    pub(crate) fn write(self, lineage: &Lineage, output: &mut Output) -> Result<(), Failure> {
        output.rows(lineage, &self.visits)?;
        output.table(
            Level::TABLE,
            &joined(self.levels.iter().map(|(case, own)| (case, own.clone())))?,
        )
    }
}
