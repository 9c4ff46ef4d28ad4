//! τ of each kernel and ladder size, from a user's pilot run.

use std::collections::BTreeSet;

use ladderlift_prediction::Dynamics;
use ladderlift_reweighting::Histogram;
use ladderlift_tempering::kernels::{Delta, Family};
use rayon::prelude::*;

use super::solution::{Solution, blocks};
use super::{Answer, DataFile, Run};
use crate::InputError;
use crate::case::CaseId;
use crate::input::Problem;
use crate::stages::import;
use crate::stages::predict::{Density, Solver, ideal_cells, predictions_table};
use crate::table::{Row, Table};

/// The shortest ladder whose τ is within this factor of the best is recommended.
const NEARLY_BEST: f64 = 1.1;

impl DataFile {
    /// The table `predictions` of the ideal limit, and `recommendation`, which is one of its rows.
    ///
    /// With no `rungs`, they are the pilot's number, its half and its double. With no `kernels`, all that move.
    pub fn predict(
        &self,
        rungs: &[usize],
        kernels: &[&'static Family],
        delta: Delta,
    ) -> Result<Answer, InputError> {
        self.answer(|rows| {
            let run = Run::new(self, rows)?;
            let own = run.betas.len();
            let sizes: BTreeSet<usize> = match rungs {
                [] => [(own / 2).max(2), own, (2 * own).min(own.max(512))].into(),
                _ => rungs.iter().copied().collect(),
            };
            if own < 2 {
                return Err(Problem::new(
                    "a pilot needs at least two rungs, whose range the ladders then span",
                ));
            }
            if let Some(size) = sizes.iter().find(|size| !(2..=Dynamics::MOST_RUNGS).contains(size))
            {
                return Err(Problem::new(format!(
                    "a ladder has from 2 to {} rungs, not {size}",
                    Dynamics::MOST_RUNGS
                )));
            }
            let chosen = |family: &&Family| {
                family.name() != "fixed"
                    && (kernels.is_empty() || kernels.iter().any(|own| own.name() == family.name()))
            };
            predict(&run, &sizes, &Vec::from_iter(Family::all().iter().filter(chosen)), delta)
        })
    }
}

fn predict(
    run: &Run<'_>,
    sizes: &BTreeSet<usize>,
    kernels: &[&Family],
    delta: Delta,
) -> Result<Answer, Problem> {
    let (blocks, tau, doubts) = blocks(run, &[]);
    let Solution { failure, warnings, .. } = Solution::new(run, &blocks, tau, doubts)?;
    if failure.is_some() {
        return Ok(Answer { warnings, failure, ..Answer::default() });
    }
    let mut histogram =
        Histogram::new(&run.betas, blocks.iter().max().map_or(0, |&last| last as usize + 1), 0);
    for ((&block, &rung), &energy) in blocks.iter().zip(&run.rungs).zip(run.energies) {
        histogram.add(block as usize, rung as usize, energy, &[]);
    }
    let mut density = Density::solve(histogram, &run.betas).map_err(Problem::new)?;
    density.doubts.splice(..0, warnings);

    let (lineage, mut warnings) = (
        import::lineage(run.betas.clone(), run.kelvin.is_some(), Vec::new()),
        density.doubts.clone(),
    );
    let mut predictions = predictions_table();
    for &rungs in sizes {
        let solver = Solver::new(&density, &lineage, rungs, &mut warnings).map_err(Problem::new)?;
        let solve = |family: &&Family| {
            let case = CaseId {
                kernel: family.name(),
                delta: if family.is_lifted() { delta.get() } else { 0.0 },
                rungs,
            };
            (case, solver.ideal(case, None))
        };
        for (case, times) in kernels.par_iter().map(solve).collect::<Vec<_>>() {
            warnings.extend(times[0].doubt.iter().map(|doubt| format!("{case}: {doubt}")));
            predictions.push(case.row(ideal_cells(&times)));
        }
    }

    let mut recommendation = predictions_table();
    recommended(&predictions).into_iter().for_each(|row| recommendation.push(row.values()));
    Ok(Answer {
        tables: vec![("predictions", predictions), ("recommendation", recommendation)],
        warnings,
        ..Answer::default()
    })
}

/// The best of the reliable predictions, or of all if none is. Fewer rungs mean fewer weights to learn.
fn recommended(predictions: &Table) -> Option<Row<'_>> {
    let any_reliable = predictions.rows().any(|row| row.flag("reliable"));
    let tau = |row: &Row<'_>| row.number("tau_beta");
    let rows = predictions
        .rows()
        .filter(|row| row.flag("reliable") == any_reliable && tau(row).is_finite());
    let best = rows.clone().map(|row| tau(&row)).reduce(f64::min)?;
    let near = rows.filter(|row| tau(row) <= best.max(NEARLY_BEST * best));
    near.min_by(|a, b| {
        a.number("rungs").total_cmp(&b.number("rungs")).then(tau(a).total_cmp(&tau(b)))
    })
}
