//! The tosses of a register, where several sites share those that are seldom needed.
//!
//! Each site makes [`OWN`] tosses, which decide all but one chain in 256. The next [`SPARE`] are made
//! once for a few sites, and each chain may use its own once. A chain that needs them again, or needs
//! more, tosses anew. So no random bit is used twice, and the chances stay exact.

use fearless_simd::{Simd, prelude::*};

use super::coins::{DIGITS, Digits, pick, toss};
use super::rule::{MOST_CLASSES, Rule, Update};
use crate::generators::{Generators, Words};

const OWN: usize = 8;
const SPARE: usize = 7;
/// The most sites that share spare tosses.
pub(super) const SHARERS: usize = 13;

pub(super) struct Spare<V> {
    /// For each class, the sum of the digits that these tosses lead through.
    digit: [V; MOST_CLASSES],
    all_tails: V,
    used: V,
}

impl<V> Spare<V> {
    #[inline(always)]
    pub(super) fn toss<R: Rule, S: Simd>(
        simd: S,
        digits: &Digits<V>,
        generators: &mut Generators<V>,
    ) -> Self
    where
        V: Words<S>,
    {
        let zero = V::splat(simd, 0);
        let mut spare = Self { digit: [zero; MOST_CLASSES], all_tails: !zero, used: zero };
        for digit in &digits[OWN..OWN + SPARE] {
            for (sum, &digit) in spare.digit.iter_mut().zip(&digit[..R::CLASSES]) {
                *sum ^= spare.all_tails & digit;
            }
            spare.all_tails &= generators.next();
        }
        spare
    }

    /// The new spins of one site.
    #[inline(always)]
    pub(super) fn decide<R: Rule, S: Simd>(
        &mut self,
        mut update: Update<V>,
        digits: &Digits<V>,
        generators: &mut Generators<V>,
    ) -> V
    where
        V: Words<S>,
    {
        for digit in &digits[..OWN] {
            toss::<R, V>(&mut update, digit, generators.next());
        }
        let (undecided, used) = (update.undecided, self.used);
        self.used |= undecided;
        let change = undecided & pick::<R, V>(&update, &self.digit);
        if !any(undecided & (used | self.all_tails)) {
            return update.spins ^ change;
        }

        update.spins ^= change & !used;
        update.undecided = undecided & used;
        let mut past_the_spare = undecided & !used & self.all_tails;
        for round in digits[OWN..DIGITS].as_chunks::<SPARE>().0 {
            // Only words with an undecided chain advance, so none depends on the words beside it.
            let (words, mut ahead) = (update.undecided.simd_ne(0), *generators);
            for digit in round {
                toss::<R, V>(&mut update, digit, ahead.next());
            }
            generators.adopt(ahead, words);
            update.undecided |= past_the_spare;
            past_the_spare &= 0;
            if !any(update.undecided) {
                break;
            }
        }
        update.spins
    }
}

#[inline(always)]
fn any<S: Simd, V: Words<S>>(words: V) -> bool {
    words.simd_ne(0).any_true()
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch, u64x2};

    use super::super::coins::codes;
    use super::*;
    use crate::Ising;

    /// The spins that turn, and the pairs of one chain that do among sharers, out of so many chains.
    fn turns<S: Simd>(simd: S, chance: f64, chains: usize) -> [f64; 2] {
        let (code, zero) = (codes([chance; MOST_CLASSES])[0], u64x2::splat(simd, 0));
        let bit = |toss: usize| if (code << toss) >> 63 == 1 { !zero } else { zero };
        let digits = std::array::from_fn(|toss| [bit(toss), zero, zero, zero, zero]);
        let mut generators = Generators::load(simd, &[[1, 2, 3, 4], [5, 6, 7, 8]]);
        let count = |bits: u64x2<S>| f64::from(bits[0].count_ones() + bits[1].count_ones());
        let (mut singles, mut pairs) = (0.0, 0.0);
        for _ in 0..chains / 128 {
            let mut spare = Spare::toss::<Ising, S>(simd, &digits, &mut generators);
            let update = Update { spins: zero, undecided: !zero, above: [zero; 4] };
            let sites =
                [(); SHARERS].map(|()| spare.decide::<Ising, S>(update, &digits, &mut generators));
            for (index, &site) in sites.iter().enumerate() {
                singles += count(site);
                pairs += sites[..index].iter().map(|&other| count(site & other)).sum::<f64>();
            }
        }
        [singles, pairs]
    }

    /// Such small chances rest wholly on the spare tosses, or on those after them.
    #[test]
    fn sites_that_share_tosses_turn_independently_by_the_exact_chance() {
        const CHAINS: usize = 12_800_000;
        for chance in [0.37 / 2f64.powi(OWN as i32), 0.37 / 2f64.powi((OWN + SPARE) as i32)] {
            let found = dispatch!(Level::new(), simd => turns(simd, chance, CHAINS));
            let singles = (CHAINS * SHARERS) as f64 * chance;
            let pairs = singles * chance * (SHARERS - 1) as f64 / 2.0;
            // Both counts are nearly Poisson, whose variance is its mean.
            for (found, expected) in found.into_iter().zip([singles, pairs]) {
                assert!(
                    (found - expected).abs() < 4.0 * expected.max(1.0).sqrt(),
                    "{found}, not {expected}"
                );
            }
        }
    }
}
