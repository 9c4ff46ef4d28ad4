//! The tables `tau` and `readings`: the times that an equation gives, in the ideal limit or on a grid.

use std::collections::BTreeMap;

use ladderlift_prediction::{Density, Ladders, Solver, Time, Times};
use ladderlift_tables::records::{PredictedTau, RereadTau};
use ladderlift_tables::store::Failure;
use ladderlift_userdata::PredictedCase;
use rayon::prelude::*;

use super::reading::Reading;
use crate::stage::{Lineage, System, Work};

/// The error of the grid is what this much more spacing changes.
const COARSER: f64 = 1.5;

/// One case's times: as we read the kernel, and under each other reading.
pub(crate) type Solved = (Vec<PredictedTau>, Vec<RereadTau>);

/// Solves the `predicted` cases for each Γ of the `source`, if its model has a grid.
///
/// The other `readings` are solved on the grids too, or in the ideal limit if there is none.
pub(crate) fn solve(
    (source, density, ladders): (&Lineage, &Density, Ladders<'_>),
    predicted: &[PredictedCase],
    readings: &[Reading],
    work: &Work<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Solved>, Failure> {
    let system = source.system();
    let (ends, mut all) = (ladders(2), BTreeMap::new());
    let mut cases = Vec::from_iter(predicted.iter().enumerate());
    cases.sort_by_key(|(_, own)| own.case.rungs);
    for cases in cases.chunk_by(|a, b| a.1.case.rungs == b.1.case.rungs) {
        let (rungs, mut solvers) = (cases[0].1.case.rungs, Vec::new());
        let walk = |coarseness| system.walk((ends[0], ends[1]), coarseness);
        for steps in source.variants.iter().map(|own| own.run.steps) {
            let Some((fine, coarse)) = walk(1.0).zip(walk(COARSER)) else { break };
            let walks = fine.and_then(|fine| Ok([fine, coarse?]));
            match walks.and_then(|own| Solver::on_grid((own, steps), (density, ladders, rungs))) {
                Ok(solver) => solvers.push((steps as f64, solver)),
                Err(error) => warnings
                    .push(format!("K = {rungs}: only the ideal limit is given, since {error}")),
            }
        }
        let has_grid = !solvers.is_empty();
        if !has_grid && !readings.is_empty() {
            solvers
                .push((f64::NAN, Solver::ideal(density, ladders, rungs).map_err(Failure::other)?));
        }
        let solve = |&(at, PredictedCase { case, prediction, .. }): &(usize, &PredictedCase)| {
            work.monitor.go_on()?;
            let under = |reading: Option<Reading>| {
                let times = |solver: &Solver| {
                    solver.times(&|dynamics| match reading {
                        Some(reading) => reading.times(dynamics, case),
                        None => dynamics.times(&*case.kernel(source.flip)),
                    })
                };
                Vec::from_iter(
                    solvers.iter().flat_map(|(steps, own)| rows(system, &times(own), *steps)),
                )
            };
            let limit = rows(system, &prediction.ideal, f64::NAN);
            let usual = if has_grid { under(None) } else { limit.clone() };
            let reread = readings.iter().flat_map(|&reading| {
                let rows = if reading.changes(case) { under(Some(reading)) } else { usual.clone() };
                rows.into_iter().map(
                    move |PredictedTau { observable, steps, tau, tau_error, reliable }| {
                        let variant = reading.description().into();
                        RereadTau { observable, steps, tau, tau_error, reliable, variant }
                    },
                )
            });
            let reread = reread.collect();
            work.monitor.advanced(1);
            Ok((at, (if has_grid { [limit, usual].concat() } else { limit }, reread)))
        };
        // A solve on a fine ladder and a grid takes some 0.4 GB, so only two run at once.
        let is_large = has_grid && rungs > 128 && rayon::current_num_threads() > 2;
        for cases in cases.chunks(if is_large { 2 } else { usize::MAX }) {
            all.extend(
                cases.par_iter().with_max_len(1).map(solve).collect::<Result<Vec<_>, Failure>>()?,
            );
        }
    }
    Ok(all.into_values().collect())
}

/// The rows of β, the energy, what is proportional to it, and on a grid the coordinate.
fn rows(system: &dyn System, times: &Times<Time>, steps: f64) -> Vec<PredictedTau> {
    let row = |(name, &Time { tau, error, reliable, .. }): (&str, _)| PredictedTau {
        observable: name.into(),
        steps,
        tau,
        tau_error: error,
        reliable,
    };
    let coordinate = times.coordinate.as_ref().map(|time| ("x", time));
    named(system, &times.beta, &times.energy).chain(coordinate).map(row).collect()
}

/// The times of β and of the energy under their names, and again for what is proportional to it.
pub(crate) fn named<'t>(
    system: &dyn System,
    beta: &'t Time,
    energy: &'t Time,
) -> impl Iterator<Item = (&'t str, &'t Time)> + use<'t> {
    let (parameter, scaled) =
        (system.parameter(), system.scaled_energy().map(|name| (name, energy)));
    [(parameter.name, beta), (parameter.conjugate, energy)].into_iter().chain(scaled)
}
