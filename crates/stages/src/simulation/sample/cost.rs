//! The time, the disk and the memory that a `sample` stage is expected to take.

use ladderlift_tables::records::{CaseId, ROWS_IN_PART};
use ladderlift_tempering::{Packing, Reach};

use super::campaign::MOST_GROUPS;
use super::settings::Settings;
use crate::simulation::effort::{Effort, packing_of};
use crate::stage::{Cost, KernelName, Lineage, Storage};

const SECONDS_PER_ROW: f64 = 3e-7;
/// A group waits for the disk as it writes its first and last checkpoints and its part.
const SECONDS_PER_GROUP: f64 = 8e-3;
/// This is twice the usual time, to be safe.
const SECONDS_BETWEEN_CHECKPOINTS: f64 = 60.0;
const BYTES_PER_GROUP: f64 = 3e3;
/// A case's keys, its files' names and its rows in the stage's tables.
const MEMORY_PER_CASE: f64 = 2e4;
const MEMORY_PER_RUNG: f64 = 150.0;
/// The blocks of a tally, and about the energy levels that a continuous model fills in each.
const TALLY_BLOCKS: f64 = 16.0;
const USUAL_LEVELS: f64 = 2000.0;

/// `left` has each variant's iterations that are in no checkpoint, if those are known.
pub(crate) fn of_sampling(settings: &Settings, lineage: &Lineage, left: Option<&[f64]>) -> Cost {
    let packing = packing_of(lineage.system());
    let mut all = Cost { threads: 1, core_seconds: 0.0, bytes: 0.0, ..Cost::default() };
    for (index, variant) in lineage.by_variant().enumerate() {
        let own = of_variant(settings, &variant, packing, left.map(|left| left[index]));
        all.core_seconds += own.core_seconds;
        all.bytes += own.bytes;
        // The variants run one after another.
        all.threads = all.threads.max(own.threads);
        all.memory = all.memory.max(own.memory);
        all.memory_per_thread = all.memory_per_thread.max(own.memory_per_thread);
    }
    let tables = |case: &CaseId| MEMORY_PER_CASE + MEMORY_PER_RUNG * case.rungs as f64;
    Cost { memory: all.memory + lineage.cases.iter().map(tables).sum::<f64>(), ..all }
}

fn of_variant(settings: &Settings, variant: &Lineage, packing: Packing, left: Option<f64>) -> Cost {
    let (run, system, cases) = (variant.run(), variant.system(), &variant.cases);
    let effort = Effort::new(system, packing, cases.iter().map(|own| run.chains * own.replicas()));
    let mean = |of: &dyn Fn(&CaseId) -> f64| cases.iter().map(of).sum::<f64>() / cases.len() as f64;
    let length = settings.schedule(run).length() as f64;
    let left = left.unwrap_or(effort.chains * length);
    let share = left / (effort.chains * length);

    let groups = (cases.len() * run.chains.min(MOST_GROUPS)) as f64;
    let groups = run.trajectory_every.map_or(groups.min(effort.pieces), |_| effort.pieces);
    let rows = effort.chains * run.rows() as f64;
    let weighed =
        mean(&|case| match KernelName::try_from(case.kernel.to_owned()).map(KernelName::reach) {
            Ok(Reach::Neighbours) => 0.0,
            _ => case.rungs as f64,
        });
    let times = settings.measurements(run);
    let iteration = effort.iteration(run.steps, times, weighed);

    let atoms = system.atoms().map_or(0, |atoms| atoms.structure.positions().len());
    let mut frames = run.trajectory_every.map_or(0.0, |every| left / every as f64);
    if !settings.framed_rungs.is_empty() {
        frames *= mean(&|case| 1.0 / case.rungs as f64);
    }
    let (columns, rungs) = (variant.observables.len() as f64, mean(&|case| case.rungs as f64));
    let levels = if system.is_discrete() { system.numbers_in_group() } else { USUAL_LEVELS };
    let tally = if run.tallied { TALLY_BLOCKS * (rungs + levels * columns) } else { 0.0 };
    let counts = 8.0 * groups * (rungs + tally);
    // A batch gathers rows until a part ends or a checkpoint is due, and copies a part to write it.
    let row = 8.0 * (4.0 + if run.record_every > 1 { 2.0 * columns } else { columns });
    let (part, joined) = ((rows / groups).min(ROWS_IN_PART as f64), effort.pieces / groups);
    let gathered = ((effort.pieces_in_batch() / joined).clamp(1.0, groups) * part)
        .min(SECONDS_BETWEEN_CHECKPOINTS / (iteration * run.record_every as f64));
    let files =
        rows * bytes_in_row(variant) + groups * BYTES_PER_GROUP + effort.bytes() + counts / 2.0;
    Cost {
        core_seconds: left * iteration
            + share * (rows * SECONDS_PER_ROW + groups * SECONDS_PER_GROUP + effort.start()),
        threads: effort.threads().min(groups as usize),
        bytes: share * files + frames * 12.0 * atoms as f64,
        memory: effort.memory() + if run.tallied { 4.0 * counts } else { counts },
        memory_per_thread: effort.memory_per_thread(joined) + row * (gathered + 2.0 * part),
        ..Cost::default()
    }
}

/// A column of few values takes about a byte a row, and a rounded one about two.
fn bytes_in_row(lineage: &Lineage) -> f64 {
    let (variant, names) = (&lineage.variants[0], &lineage.observables);
    let kept = names.iter().filter(|name| !variant.leaves_out(name)).count();
    let value = match (variant.system.is_discrete(), variant.rounds_rows(), variant.run.storage) {
        (true, ..) => 1.0,
        (_, true, _) => 2.0,
        (.., Storage::Full) => 5.5,
        _ => 8.0,
    };
    let mean = if variant.run.storage == Storage::Full { 5.5 } else { 1.5 };
    let means = if variant.run.record_every > 1 { names.len() as f64 * mean } else { 0.0 };
    2.0 + kept as f64 * value + means
}
