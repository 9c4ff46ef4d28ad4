//! What a search for weights is expected to cost. Any round may be its last, so its time is a range.

use ladderlift_tables::records::CaseId;
use ladderlift_weights::{LadderSize, Settings};

use crate::simulation::effort::{Effort, packing_of};
use crate::stage::{Cost, Lineage};

/// A round is at most four times the one before, and 64 times the first.
const LONGEST_ROUND: f64 = 64.0;
/// A search sums over all rungs, which costs this many Gibbs moves.
const WEIGHINGS: f64 = 10.0;
/// `rungs: auto` seldom makes its first ladder more than so many times as long.
const LONGER_LADDER: f64 = 4.0;
/// For each chain and rung: a search's sums, or a tuning's, which keep some energies.
const MEMORY_OF_SUMS: [f64; 2] = [40.0, 1500.0];
/// A rung's row in a table, for each round.
const MEMORY_PER_ROW: f64 = 200.0;
/// The range allows for steps that are so many times as fast or as slow as expected.
const PACE: f64 = 2.0;
const USUAL_LEARNING_ROUNDS: f64 = 6.0;
const SECONDS_PER_EXACT_WEIGHT: f64 = 4e-5;

pub(crate) fn of_weights(
    lineage: &Lineage,
    search: Option<&Settings>,
    tuning: Option<LadderSize>,
    learning: Option<super::preparation::Effort>,
) -> Cost {
    let rungs: f64 = lineage.cases.iter().map(|case| case.rungs as f64).sum();
    let rows = rungs * search.map_or(1.0, |search| 2.0 + search.rounds as f64);
    let mut cost = Cost { threads: 1, memory: rows * MEMORY_PER_ROW, ..Cost::default() };
    cost.bytes += 20.0 * rows;
    for (variant, (chains, steps)) in
        lineage.variants.iter().filter_map(|own| Some((own, learning?)))
    {
        cost.core_seconds += USUAL_LEARNING_ROUNDS
            * chains as f64
            * steps as f64
            * variant.system.seconds_per_step();
    }
    let Some(search) = search else {
        return Cost { core_seconds: cost.core_seconds + rungs * SECONDS_PER_EXACT_WEIGHT, ..cost };
    };
    let [least, most] = iterations(search, tuning);
    let (packing, mut threads) = (packing_of(lineage.system()), 0);
    for case @ &CaseId { rungs, .. } in &lineage.cases {
        let (replicas, weighed) = tuning.map_or((1, WEIGHINGS * rungs as f64), |_| (rungs, 0.0));
        let chains = std::iter::once(search.chains * replicas);
        let effort = Effort::new(&*lineage.variant(case).system, packing, chains);
        cost.core_seconds += effort.chains * least * effort.iteration(search.steps, 1, weighed);
        let sums = (search.chains * rungs) as f64 * MEMORY_OF_SUMS[usize::from(tuning.is_some())];
        // All searches are open at once, and each ends with its checkpoint in memory.
        cost.memory += effort.memory() + 2.0 * effort.bytes() + sums;
        cost.memory_per_thread = cost.memory_per_thread.max(effort.memory_per_thread(1.0));
        cost.bytes += tuning.map_or(effort.bytes(), |_| 0.0);
        threads += effort.threads();
    }
    let longer = if matches!(tuning, Some(LadderSize::For(_))) { LONGER_LADDER } else { 1.0 };
    let (core_seconds, overrun) = (cost.core_seconds / PACE, PACE * PACE * longer * most / least);
    Cost { core_seconds, overrun, threads, ..cost }
}

/// A chain's iterations if the search converges as soon as it can, and if it never does.
fn iterations(search: &Settings, tuning: Option<LadderSize>) -> [f64; 2] {
    let growth = |round: usize| match tuning {
        Some(_) => libm::pow(2.0, round as f64),
        None => libm::pow(4.0, round as f64).min(LONGEST_ROUND),
    };
    // About an eighth more is discarded.
    let in_rounds =
        |rounds: usize| 1.125 * search.iterations as f64 * (0..rounds).map(growth).sum::<f64>();
    let (pilot, fewest) =
        (search.pilot_steps as f64 / search.steps as f64, tuning.map_or(1, |_| 2));
    [search.rounds.min(fewest), search.rounds].map(|rounds| pilot + in_rounds(rounds))
}
