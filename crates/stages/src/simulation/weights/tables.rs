//! What a `weights` stage writes for ladders whose rungs are given.

use ladderlift_tables::records::{Adapting, ByCase, RoundWeight, Weight};
use ladderlift_tables::store::Failure;
use ladderlift_weights::AdaptingSample;

use super::ladder_table::write;
use super::search::Found;
use crate::stage::{LadderKind, Lineage, Output};

/// Writes the `given` weights, whose errors are unknown, or else the exact ones. A ladder without weights has nulls.
pub(crate) fn write_known(
    lineage: &Lineage,
    given: Option<&[f64]>,
    output: &mut Output,
) -> Result<(), Failure> {
    let mut weights = ByCase::default();
    for case in &lineage.cases {
        for (rung, &beta) in lineage.betas(case).iter().enumerate() {
            let exact = || lineage.variant(case).system.ln_z(beta).map_or(f64::NAN, |ln_z| -ln_z);
            let (weight, error) = given.map_or_else(|| (exact(), 0.0), |all| (all[rung], f64::NAN));
            let (weight, error) = if lineage.ladder_kind == LadderKind::Unweighted {
                (f64::NAN, f64::NAN)
            } else {
                (weight, error)
            };
            weights.push(case, Weight { rung, beta, weight, error, converged: true });
        }
    }
    write(lineage, &weights, output)
}

/// `found` has one search for each of the lineage's cases.
pub(crate) fn write_found(
    lineage: &Lineage,
    found: &[Found],
    with_samples: bool,
    output: &mut Output,
) -> Result<(), Failure> {
    let (mut weights, mut rounds, mut samples) =
        (ByCase::default(), ByCase::default(), ByCase::default());
    for (case, search) in lineage.cases.iter().zip(found) {
        let (betas, converged) = (lineage.betas(case), search.converged);
        for &AdaptingSample { chain, iteration, rung, energy, gain, .. } in &search.samples {
            let beta = betas[rung];
            samples.push(
                case,
                Adapting { chain, iteration, rung, beta, energy, gain, adapting: true },
            );
        }
        for (round, own) in search.rounds.iter().enumerate() {
            for (rung, (&beta, &weight)) in betas.iter().zip(&own.weights).enumerate() {
                let [error, occupancy] = [&own.errors, &own.occupancy]
                    .map(|all| all.as_ref().map_or(f64::NAN, |all| all[rung]));
                let iterations = own.iterations;
                rounds.push(
                    case,
                    RoundWeight { round, iterations, rung, beta, weight, error, occupancy },
                );
                if round + 1 == search.rounds.len() {
                    weights.push(case, Weight { rung, beta, weight, error, converged });
                }
            }
        }
    }
    write(lineage, &weights, output)?;
    if with_samples {
        write(lineage, &samples, output)?;
    }
    write(lineage, &rounds, output)
}
