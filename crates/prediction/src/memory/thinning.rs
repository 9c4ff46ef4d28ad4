//! Whether a tempering pilot has left rung moves out between its rows.
//!
//! A move keeps the joint law of rung and energy. So the energy on which it was made is as typical of
//! the new rung as of the old, and its z² has the same mean on both. The energy of an earlier
//! iteration is not: where it has no bearing on the move, z² gains the square of the shift in z.

use crate::memory::scores::Scores;

/// A gain counts if it is so many standard errors,
const ERRORS: f64 = 4.0;
/// and this share of the squared shifts, which an error in the density of states cannot give.
const LEAST_SHARE: f64 = 0.05;
/// Successive moves of a lifted kernel are alike, so the error comes from sums of so many.
const BLOCK: usize = 16;

impl Scores {
    /// Whether the rung moves fail to follow from the energies of the rows before them.
    pub(crate) fn lacks_moves(&self) -> bool {
        let (mut gain, mut variance, mut shifts) = (0.0, 0.0, 0.0);
        for piece in &self.pieces {
            let pairs = Vec::from_iter(piece.windows(2).map(|own| (own[0].z, own[1].start)));
            for block in pairs.chunks(BLOCK) {
                let sum = |of: fn(f64, f64) -> f64| -> f64 {
                    block.iter().map(|&(old, new)| of(old, new)).sum()
                };
                let own = sum(|old, new| new * new - old * old);
                (gain, variance) = (gain + own, variance + own * own);
                shifts += sum(|old, new| (new - old).powi(2));
            }
        }
        gain > ERRORS * variance.sqrt() && gain > LEAST_SHARE * shifts
    }
}
