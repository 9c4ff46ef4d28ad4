//! Exact probabilities from fair coins, for many spins at once.
//!
//! A spin turns with the probability t = 0.t₁t₂t₃… in binary. It tosses a coin until the first heads, at
//! toss i, and turns if t_i is 1, which happens with probability Σ t_i·2⁻ⁱ = t. A random word is one
//! toss for each of 64 spins, so no two share a random bit.

use super::rule::{MOST_CLASSES, Rule, Spins, Update};

pub(super) const DIGITS: usize = 64;

/// For each toss and class, one bit of every spin's [`codes`], from the highest down.
pub(super) type Digits<B> = [[B; MOST_CLASSES]; DIGITS];

/// The `probabilities` in 64 digits, each digit given as its change from the digit before, and from the
/// class before. So a toss picks its digit with the fewest instructions.
pub(super) fn codes(probabilities: [f64; MOST_CLASSES]) -> [u64; MOST_CLASSES] {
    const TWO_64: f64 = 2.0 * (1u64 << 63) as f64;
    let mut before = 0;
    probabilities.map(|probability| {
        let digits = (probability * TWO_64) as u64;
        let change = digits ^ std::mem::replace(&mut before, digits);
        change ^ (change >> 1)
    })
}

/// Each spin's bit of the `digit` of its class.
#[inline(always)]
pub(super) fn pick<R: Rule, B: Spins>(update: &Update<B>, digit: &[B; MOST_CLASSES]) -> B {
    let mut own = digit[0];
    for (&above, &change) in update.above.iter().zip(&digit[1..R::CLASSES]) {
        own = own ^ (above & change);
    }
    own
}

/// One toss. A spin follows its digits for as long as it has tossed only `tails`.
#[inline(always)]
pub(super) fn toss<R: Rule, B: Spins>(update: &mut Update<B>, digit: &[B; MOST_CLASSES], tails: B) {
    update.spins = update.spins ^ (update.undecided & pick::<R, B>(update, digit));
    update.undecided = update.undecided & tails;
}
