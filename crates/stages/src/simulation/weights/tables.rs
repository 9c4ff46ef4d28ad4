//! What a `weights` stage writes for ladders whose rungs are given.

use ladderlift_tables::records::{Adapting, ByCase, CaseId, Record, RoundWeight, Weight};
use ladderlift_tables::store::Failure;
use ladderlift_weights::{AdaptingSample, OnTheFly, Round};

use crate::stage::{LadderKind, Lineage, Output};

/// The stage has no kernel, so its cases are ladders.
pub(super) fn write<R: Record>(
    lineage: &Lineage,
    rows: &ByCase<R>,
    output: &mut Output,
) -> Result<(), Failure> {
    output.table(R::TABLE, &lineage.naming().by_case(rows)?.without(&CaseId::COLUMNS[..2]))
}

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
            let (weight, error) = match given {
                _ if lineage.ladder_kind == LadderKind::Unweighted => (f64::NAN, f64::NAN),
                Some(all) => (all[rung], f64::NAN),
                None => (exact(), 0.0),
            };
            weights.push(case, Weight { rung, beta, weight, error, converged: true });
        }
    }
    write(lineage, &weights, output)
}

/// `found` has one search for each of the lineage's cases.
pub(crate) fn write_samples(
    lineage: &Lineage,
    found: &[OnTheFly],
    output: &mut Output,
) -> Result<(), Failure> {
    let mut samples = ByCase::default();
    for (case, search) in lineage.cases.iter().zip(found) {
        let betas = lineage.betas(case);
        for &AdaptingSample { chain, iteration, rung, energy, gain, .. } in search.samples() {
            let beta = betas[rung];
            samples.push(
                case,
                Adapting { chain, iteration, rung, beta, energy, gain, adapting: true },
            );
        }
    }
    write(lineage, &samples, output)
}

/// `found` has the rounds of each case's search, and whether it converged.
pub(crate) fn write_found<'a>(
    lineage: &Lineage,
    found: impl Iterator<Item = (&'a [Round], bool)>,
    output: &mut Output,
) -> Result<(), Failure> {
    let (mut weights, mut rounds) = (ByCase::default(), ByCase::default());
    for (case, (search, converged)) in lineage.cases.iter().zip(found) {
        let betas = lineage.betas(case);
        for (round, own) in search.iter().enumerate() {
            for (rung, (&beta, &weight)) in betas.iter().zip(&own.weights).enumerate() {
                let [error, occupancy] = [&own.errors, &own.occupancy]
                    .map(|all| all.as_ref().map_or(f64::NAN, |all| all[rung]));
                let iterations = own.iterations;
                rounds.push(
                    case,
                    RoundWeight { round, iterations, rung, beta, weight, error, occupancy },
                );
                if round + 1 == search.len() {
                    weights.push(case, Weight { rung, beta, weight, error, converged });
                }
            }
        }
    }
    write(lineage, &weights, output)?;
    write(lineage, &rounds, output)
}
