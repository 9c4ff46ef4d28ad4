//! Newton's method for the free energies, by which WHAM and both forms of MBAR are solved.
//!
//! With aₖ = ln Nₖ + fₖ, it minimises the convex Φ(a) = Σₙ ln Dₙ − Σₖ Nₖaₖ. At the minimum, each
//! state's expected count of samples is its actual one.

use crate::{Doubt, Error};

const MOST_HALVINGS: usize = 30;
/// The longest first step, since Φ is nearly flat where states barely overlap.
const FIRST_RADIUS: f64 = 16.0;

/// Φ and its derivatives at one choice of the aₖ.
pub(crate) trait Iterate: Sized {
    /// The largest relative gap between an expected and an actual count, unless it is negligible.
    fn residual(&self) -> Option<f64>;

    /// The whole step −H⁻¹∇Φ, and its length.
    fn newton_step(&self) -> (Vec<f64>, f64);

    /// The iterate after this `fraction` of the `step`.
    fn after(&self, step: &[f64], fraction: f64) -> Result<Self, Error>;

    /// Whether Φ exceeds that of the `other` by no more than rounding.
    fn is_no_worse_than(&self, other: &Self) -> bool;
}

/// The best iterate that so many `iterations` reach, and a doubt if it is not the solution.
pub(crate) fn minimise<I: Iterate>(
    start: I,
    iterations: usize,
) -> Result<(I, Option<Doubt>), Error> {
    let (mut best, mut radius) = (start, FIRST_RADIUS);
    for _ in 0..iterations {
        if best.residual().is_none() {
            break;
        }
        let Some((better, length)) = descend(&best, radius)? else { break };
        // Steps grow while they succeed, since far energies can make the start wrong by any amount.
        (best, radius) = (better, FIRST_RADIUS.max(2.0 * length));
    }
    let doubt = best.residual().map(|residual| Doubt::NotConverged { residual });
    Ok((best, doubt))
}

/// One step within the `radius`, halved until Φ does not rise, and its length.
fn descend<I: Iterate>(from: &I, radius: f64) -> Result<Option<(I, f64)>, Error> {
    let (step, length) = from.newton_step();
    let mut fraction = (radius / length).min(1.0);
    for _ in 0..MOST_HALVINGS {
        let trial = from.after(&step, fraction)?;
        if trial.is_no_worse_than(from) {
            return Ok(Some((trial, fraction * length)));
        }
        fraction /= 2.0;
    }
    Ok(None)
}
