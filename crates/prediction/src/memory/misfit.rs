//! Whether the model describes a pilot. If it does, the energy's innovations are white noise.

use crate::memory::filter::innovations;
use crate::memory::model::Memory;
use crate::memory::scores::{Row, Scores};

/// A misfit counts if it is so many standard errors,
const ERRORS: f64 = 4.0;
/// and if it also changes a variance by this share. A long pilot shows misfits that do not matter.
const MATTERS: f64 = 0.25;
const FEWEST_SUMS: f64 = 8.0;
/// A pilot needs so many τ for each knot.
const ENOUGH_TAUS: f64 = 10.0;

pub(crate) fn doubt(scores: &Scores, memory: &Memory) -> Option<String> {
    let (rungs, stride) = (memory.on(&scores.betas), 1 + usize::from(scores.has_kinetic));
    let standardised = |rows: &Vec<Row>| {
        let of_z = innovations(rows, &rungs, scores.has_kinetic).into_iter().step_by(stride);
        Vec::from_iter(of_z.map(|own| own.value / own.variance.sqrt()))
    };
    let pieces = Vec::from_iter(scores.pieces.iter().map(standardised));
    let taus = scores.weight * scores.rows() as f64 / memory.mean_tau();
    if taus < ENOUGH_TAUS * memory.knots.len().max(2) as f64 {
        return Some(format!(
            "the pilot spans only {taus:.0} τ of the energy, too few to fit its memory; run it longer"
        ));
    }
    let cause = (0..12).find_map(|power| unexplained(&pieces, 1 << power, scores.weight))?;
    Some(format!("the reduced model does not fit the pilot: {cause}"))
}

/// Sums of so many successive innovations should have the variance `rows`.
fn unexplained(pieces: &[Vec<f64>], rows: usize, weight: f64) -> Option<String> {
    let sums = pieces.iter().flat_map(|piece| piece.chunks_exact(rows));
    let squares = Vec::from_iter(sums.map(|own| own.iter().sum::<f64>().powi(2) / rows as f64));
    let (count, ratio) =
        (weight * squares.len() as f64, squares.iter().sum::<f64>() / squares.len() as f64);
    // The cube root of a mean of squares is nearly normal (Wilson and Hilferty).
    let variance = 2.0 / (9.0 * count);
    let deviation = (libm::cbrt(ratio) - 1.0 + variance) / variance.sqrt();
    if count < FEWEST_SUMS || deviation.abs() < ERRORS || (ratio - 1.0).abs() < MATTERS {
        return None;
    }
    let hint = match (rows, ratio > 1.0) {
        (1, _) => "check the unit, and that the thermostat is canonical",
        (_, true) => "the energy drifts, or has a slower mode than the pilot can show",
        (_, false) => "the energy oscillates, as under a Nosé–Hoover thermostat",
    };
    let span = if rows == 1 { "one iteration".into() } else { format!("{rows} iterations") };
    Some(format!(
        "over {span}, the energy's unforeseen changes have {ratio:.2} times the model's variance; {hint}"
    ))
}
