//! What a `weights` stage writes when its ladders tune themselves.

use ladderlift_tables::records::{ByCase, CaseId, LocalBarrier, Tuned, Weight};
use ladderlift_tables::store::Failure;
use ladderlift_weights::{TunedRung, Tuning};

use super::tables::write;
use crate::stage::{Lineage, Output};

/// `found` has one tuning for each of the lineage's cases. With `is_exact`, the model gives the weights.
pub(crate) fn write_tuned(
    lineage: &Lineage,
    found: &[Tuning],
    is_exact: bool,
    output: &mut Output,
) -> Result<(), Failure> {
    let (mut weights, mut barriers, mut rounds) =
        (ByCase::default(), ByCase::default(), ByCase::default());
    for (start, tuning) in lineage.cases.iter().zip(found) {
        let last = tuning.rounds().last().expect("a finished tuning has had a round");
        let converged = tuning.shortfall().is_none();
        let (case, system) =
            (CaseId::ladder(last.rungs.len(), start.swept.clone()), &lineage.variant(start).system);
        for (rung, own) in last.rungs.iter().enumerate() {
            let &TunedRung { beta, local_barrier, local_barrier_error, .. } = own;
            let exact = system.ln_z(beta).filter(|_| is_exact).map(|ln_z| (-ln_z, 0.0));
            let (weight, error) = exact.unwrap_or((own.weight, own.weight_error));
            weights.push(&case, Weight { rung, beta, weight, error, converged });
            let [rejection, rejection_error] = [own.rejection, own.rejection_error]
                .map(|value| if rung + 1 < case.rungs { value } else { f64::NAN });
            let row = LocalBarrier {
                rung,
                beta,
                local_barrier,
                local_barrier_error,
                rejection,
                rejection_error,
                converged,
            };
            barriers.push(&case, row);
        }
        for (own, round) in tuning.rounds().iter().zip(1..) {
            let [least_rejection, most_rejection] = own.rejections();
            let row = Tuned {
                round,
                iterations: own.iterations,
                ladder_size: own.rungs.len(),
                total_barrier: own.barrier,
                total_barrier_error: own.barrier_error,
                least_rejection,
                most_rejection,
                largest_error: own.largest_error(),
                round_trips: own.round_trips,
                model_steps: own.model_steps,
                converged: converged && round == tuning.rounds().len(),
            };
            rounds.push(&case, row);
        }
    }
    write(lineage, &weights, output)?;
    write(lineage, &barriers, output)?;
    write(lineage, &rounds, output)
}
