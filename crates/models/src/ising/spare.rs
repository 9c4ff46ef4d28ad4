//! The tosses of a register, where several sites share those that are seldom needed.
//!
//! Each site makes `OWN` tosses, which decide all but one chain in 64. Two spare sets of the next
//! `SPARE` are made for a few sites, and each chain may use each of its sets once. A chain that needs a
//! third, or more tosses, tosses anew. So no random bit is used twice, and the probabilities stay exact.

use fearless_simd::{Simd, prelude::*};

use super::coins::{DIGITS, Digits, pick, toss};
use super::rule::{MOST_CLASSES, Rule, Update};
use crate::generators::{Generators, Words};

const OWN_TOSSES: usize = 6;
const SPARE_TOSSES: usize = 9;
/// The most sites that share spare tosses.
pub(super) const SHARERS: usize = 13;

pub(super) struct Spare<V, const OWN: usize = OWN_TOSSES, const SPARE: usize = SPARE_TOSSES> {
    /// For each class, the sum of the digits that each chain's next set leads through.
    digit: [V; MOST_CLASSES],
    /// How those sums change from the first set to the second.
    to_second: [V; MOST_CLASSES],
    /// The chains whose first set, and whose second, is all tails and not yet used.
    all_tails: [V; 2],
    /// The chains whose next set, and whose set after that, is all tails or does not exist.
    lacking: [V; 2],
}

impl<V, const OWN: usize, const SPARE: usize> Spare<V, OWN, SPARE> {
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
        let (mut sums, mut all_tails) = ([[zero; MOST_CLASSES]; 2], [!zero; 2]);
        for digit in &digits[OWN..OWN + SPARE] {
            for (sums, all_tails) in sums.iter_mut().zip(&mut all_tails) {
                for (sum, &digit) in sums.iter_mut().zip(&digit[..R::CLASSES]) {
                    *sum ^= *all_tails & digit;
                }
                *all_tails &= generators.next();
            }
        }
        let [digit, mut to_second] = sums;
        for (change, &first) in to_second.iter_mut().zip(&digit) {
            *change ^= first;
        }
        Self { digit, to_second, all_tails, lacking: all_tails }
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
        let undecided = update.undecided;
        let change = undecided & pick::<R, V>(&update, &self.digit);
        let [next, after] = self.lacking;
        self.lacking = [next | (undecided & after), after | undecided];
        for (sum, &change) in self.digit.iter_mut().zip(&self.to_second[..R::CLASSES]) {
            *sum ^= undecided & change;
        }
        let lacking = undecided & next;
        if !any(lacking) {
            return update.spins ^ change;
        }

        // A set of all tails is used up here, and its chain tosses on past it. Other chains have no set left.
        let [first, second] = self.all_tails;
        let (past_first, past_second) = (lacking & first, lacking & !first & second);
        self.all_tails = [first ^ past_first, second ^ past_second];
        // After a first set of all tails, the second still serves.
        self.lacking[0] ^= past_first & !second;
        let mut past_the_spare = past_first | past_second;
        update.undecided = lacking ^ past_the_spare;
        update.spins ^= change & !update.undecided;
        for round in digits[OWN..DIGITS].chunks(SPARE) {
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
    fn turns<S: Simd, const OWN: usize, const SPARE: usize>(
        simd: S,
        probability: f64,
        chains: usize,
    ) -> [f64; 2] {
        let (code, zero) = (codes([probability; MOST_CLASSES])[0], u64x2::splat(simd, 0));
        let bit = |toss: usize| if (code << toss) >> 63 == 1 { !zero } else { zero };
        let digits = std::array::from_fn(|toss| [bit(toss), zero, zero, zero, zero]);
        let mut generators = Generators::load(simd, &[[1, 2, 3, 4], [5, 6, 7, 8]]);
        let count = |bits: u64x2<S>| f64::from(bits[0].count_ones() + bits[1].count_ones());
        let (mut singles, mut pairs) = (0.0, 0.0);
        for _ in 0..chains / 128 {
            let mut spare =
                Spare::<_, OWN, SPARE>::toss::<Ising, S>(simd, &digits, &mut generators);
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

    /// Such small probabilities rest wholly on the spare tosses, or on those after them.
    fn assert_exact<const OWN: usize, const SPARE: usize>() {
        const CHAINS: usize = 12_800_000;
        for probability in [0.37 / 2f64.powi(OWN as i32), 0.37 / 2f64.powi((OWN + SPARE) as i32)] {
            let found =
                dispatch!(Level::new(), simd => turns::<_, OWN, SPARE>(simd, probability, CHAINS));
            let singles = (CHAINS * SHARERS) as f64 * probability;
            let pairs = singles * probability * (SHARERS - 1) as f64 / 2.0;
            // Both counts are nearly Poisson, whose variance is its mean.
            for (found, expected) in found.into_iter().zip([singles, pairs]) {
                assert!(
                    (found - expected).abs() < 4.0 * expected.max(1.0).sqrt(),
                    "{found}, not {expected}"
                );
            }
        }
    }

    #[test]
    fn sites_that_share_tosses_turn_independently_by_the_exact_probability() {
        assert_exact::<OWN_TOSSES, SPARE_TOSSES>();
    }

    /// With so few tosses, the sets often run out or are all tails.
    #[test]
    fn the_probability_stays_exact_where_the_spare_tosses_do_not_decide() {
        assert_exact::<3, 2>();
    }
}
