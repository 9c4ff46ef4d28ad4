//! What a `predict` stage is expected to cost. The constants are measured.
//!
//! A solve takes longer with more energy levels, and on a grid with more modes. Only the samples and
//! the solver know those, so the time is a range.

use ladderlift_tables::records::CaseId;
use ladderlift_tempering::Reach;

use crate::stage::{Cost, KernelName, Lineage};

/// The least and the most seconds of fitting one model's memory, and of each case under it.
const MEMORY_FIT: [f64; 2] = [1.5, 20.0];
const MEMORY_CASE: [f64; 2] = [0.3, 6.0];
/// Reading a row, and the memory that it takes in a pilot.
const SECONDS_PER_ROW: f64 = 2e-7;
const BYTES_PER_ROW: f64 = 24.0;
/// A grid that needs more is refused by the solver.
const MOST_BYTES_IN_GRID: f64 = 6e8;

/// For the cases of a `lineage`, from the samples of a `source`, under so many further `readings`.
pub(crate) fn of_predictions(
    source: &Lineage,
    lineage: &Lineage,
    has_memory: bool,
    readings: usize,
) -> Cost {
    let (system, models) = (source.system(), lineage.variants.len() as f64);
    let ends = source.ladders().values().next().map(|betas| (betas[0], betas[betas.len() - 1]));
    let has_grid = ends.is_some_and(|ends| system.walk(ends, 1.0).is_some());
    // Each model has a grid for each Γ, whose modes take longer to find the more steps there are.
    let grids = if has_grid { source.variants.len() as f64 / models } else { 0.0 };
    let steps = source.variants.iter().map(|own| own.run.steps).max().unwrap_or(1) as f64;
    let rows = |case: &CaseId| {
        let run = source.variant(case).run;
        (run.chains * case.replicas()) as f64 * run.rows() as f64
    };
    let largest = source.cases.iter().map(rows).fold(0.0, f64::max);
    let [mut least, mut most] = MEMORY_FIT.map(|fit| if has_memory { models * fit } else { 0.0 });
    least += 0.02 * models;
    most += models + SECONDS_PER_ROW * source.cases.iter().map(rows).sum::<f64>();
    for case in &lineage.cases {
        let rungs = case.rungs as f64;
        let reach = KernelName::try_from(case.kernel.to_owned()).map(KernelName::reach);
        let ideal = rungs * rungs * if reach == Ok(Reach::Neighbours) { 2e-7 } else { 1e-6 };
        let levels = if system.is_discrete() { 8.0 } else { 60.0 };
        let grid = 0.02 * rungs.max(64.0) * (steps / 300.0).max(1.0) + 40.0 * ideal;
        let [fast, slow] =
            MEMORY_CASE.map(|own| if has_memory { own * (1.0 + rungs / 512.0) } else { 0.0 });
        let slow_observables = lineage.slow.len() as f64;
        least += ideal + fast + 0.01 * slow_observables;
        most += 0.5 * slow_observables
            + (1 + readings) as f64 * (0.2 + levels * ideal + grids * grid)
            + slow;
    }
    let rungs = lineage.cases.iter().map(|case| case.rungs).max().unwrap_or(0) as f64;
    let grid = (1e6 * rungs).min(MOST_BYTES_IN_GRID) / 2.0;
    Cost {
        core_seconds: least,
        overrun: most / least,
        threads: (lineage.cases.len() / lineage.variants.len()).max(1),
        bytes: 3e4 + 3e3 * lineage.cases.len() as f64,
        memory: BYTES_PER_ROW * largest + (grids + f64::from(has_grid)) * grid,
        memory_per_thread: 24.0 * rungs * rungs + 2e4 * rungs,
    }
}
