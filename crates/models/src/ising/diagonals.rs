//! A group of few chains: one chain at a time, with a diagonal of its lattice along the bits.
//!
//! Diagonal d holds the sites with row + column ≡ d, and has no two neighbours. In a sequential
//! sweep, a site waits only for those above it and to its left. So taking the diagonals in turn is
//! exactly that sweep, with the lower right corner one sweep behind the upper left.

use ladderlift_tempering::Generator;
use rand::{Rng, SeedableRng};

use super::Ising;
use super::coins::{DIGITS, Digits, codes, toss};
use super::rule::{MOST_CLASSES, Rule};
use super::word::{Lattices, WORD, Word, lowest};
use crate::generators::state_of;

/// Tosses between two looks at whether any spin is still undecided.
const ROUND: usize = 4;

/// Whether so many chains take at most half the words this way that they would one chain a bit.
pub(super) fn suit(lattice: Ising, chains: usize) -> bool {
    2 * chains * lattice.side.div_ceil(WORD) <= lattice.side
}

pub(super) struct Diagonals<R> {
    rule: R,
    /// For each chain, the words of each diagonal. Bit r is the site in row r.
    chains: Vec<Vec<u64>>,
    rng: Generator,
    digits: Box<Digits<u64>>,
}

#[derive(Clone, Copy)]
struct Shape {
    lattice: Ising,
    /// The words of one diagonal.
    words: usize,
}

impl Shape {
    fn of(lattice: Ising) -> Self {
        Self { lattice, words: lattice.side.div_ceil(WORD) }
    }

    /// The word and the bit of each site in turn.
    fn places(self) -> impl Iterator<Item = (usize, usize)> {
        let side = self.lattice.side;
        (0..side * side).map(move |site| {
            let (row, column) = (site / side, site % side);
            ((row + column) % side * self.words + row / WORD, row % WORD)
        })
    }

    /// The spins to the left of one word's sites, above them, to their right and below them.
    #[inline(always)]
    fn neighbours(self, spins: &[u64], diagonal: usize, word: usize) -> [u64; 4] {
        let [before, after] =
            self.lattice.around(diagonal).map(|own| &spins[own * self.words..][..self.words]);
        let (last, top) = (self.words - 1, (self.lattice.side - 1) % WORD);
        let from_above = if word == 0 { before[last] >> top } else { before[word - 1] >> 63 };
        let from_below = if word == last { (after[0] & 1) << top } else { after[word + 1] << 63 };
        [before[word], before[word] << 1 | from_above, after[word], after[word] >> 1 | from_below]
    }
}

impl<R: Rule> Diagonals<R> {
    pub(super) fn load(rule: R, word: &Word) -> Self {
        let shape = Shape::of(rule.lattice());
        let chain = |chain: usize| {
            let mut spins = vec![0; shape.lattice.side * shape.words];
            for ((word, bit), site) in shape.places().zip(&word.sites) {
                spins[word] |= (site >> chain & 1) << bit;
            }
            spins
        };
        let mut seed = [0; 32];
        seed.copy_from_slice(word.generator.map(u64::to_le_bytes).as_flattened());
        Self {
            rule,
            chains: (0..word.chains).map(chain).collect(),
            rng: Generator::from_seed(seed),
            digits: Box::new([[0; MOST_CLASSES]; DIGITS]),
        }
    }
}

fn sweep<R: Rule>(
    shape: Shape,
    spins: &mut [u64],
    sweeps: u64,
    digits: &Digits<u64>,
    is_lazy: bool,
    mut rng: Generator,
) -> Generator {
    let side = shape.lattice.side;
    for pass in 0..=sweeps {
        for diagonal in 0..side {
            // The first pass has only the upper left corner to do, and the last only the lower right.
            let first = if pass == sweeps { diagonal + 1 } else { 0 };
            let end = if pass == 0 { diagonal + 1 } else { side };
            for word in first / WORD..end.div_ceil(WORD) {
                let active = lowest(end - word * WORD) & !lowest(first.saturating_sub(word * WORD));
                let active = if is_lazy { active & rng.next_u64() } else { active };
                let place = diagonal * shape.words + word;
                let mut update =
                    R::begin(spins[place], shape.neighbours(spins, diagonal, word), active);
                for round in digits.as_chunks::<ROUND>().0 {
                    if update.undecided == 0 {
                        break;
                    }
                    for digit in round {
                        toss::<R, u64>(&mut update, digit, rng.next_u64());
                    }
                }
                spins[place] = update.spins;
            }
        }
    }
    rng
}

impl<R: Rule> Lattices for Diagonals<R> {
    fn chains(&self) -> usize {
        self.chains.len()
    }

    fn advance(&mut self, betas: &[f64], sweeps: u64) {
        let shape = Shape::of(self.rule.lattice());
        for (spins, &beta) in self.chains.iter_mut().zip(betas) {
            let codes = codes(self.rule.probabilities(beta));
            for (toss, digit) in self.digits.iter_mut().enumerate() {
                for (bits, &code) in digit.iter_mut().zip(&codes[..R::CLASSES]) {
                    *bits = ((code << toss) >> 63).wrapping_neg();
                }
            }
            let is_lazy = R::MAY_BE_LAZY && shape.lattice.is_lazy(beta);
            self.rng = sweep::<R>(shape, spins, sweeps, &self.digits, is_lazy, self.rng.clone());
        }
    }

    fn measure(&mut self, values: &mut [[f64; 5]]) {
        let shape = Shape::of(self.rule.lattice());
        for (spins, values) in self.chains.iter().zip(values) {
            let (mut unlike, mut down) = (0, 0);
            for (diagonal, words) in spins.chunks(shape.words).enumerate() {
                for (word, own) in words.iter().enumerate() {
                    let [.., right, below] = shape.neighbours(spins, diagonal, word);
                    unlike += (own ^ right).count_ones() + (own ^ below).count_ones();
                    down += own.count_ones();
                }
            }
            *values = self.rule.values(unlike, down);
        }
    }

    fn save(&self) -> Vec<Word> {
        let site = |(word, bit): (usize, usize)| {
            self.chains.iter().rev().fold(0, |site, spins| site << 1 | spins[word] >> bit & 1)
        };
        let sites = Shape::of(self.rule.lattice()).places().map(site).collect();
        vec![Word { chains: self.chains.len(), sites, generator: state_of(&self.rng) }]
    }
}

#[cfg(test)]
mod tests {
    use ladderlift_tempering::Model;
    use rand::RngExt;

    use super::*;

    /// At zero temperature nothing is left to probability, so any other order of the sites would show.
    #[test]
    fn a_quench_from_disorder_is_the_sequential_sweeps_spin_for_spin() {
        let mut rng = Generator::seed_from_u64(1);
        for (side, sweeps) in [(6, 2), (7, 0), (7, 1), (25, 3), (64, 2), (65, 3), (130, 2)] {
            let lattice = Ising::new(side).unwrap();
            let sites: Vec<u64> = (0..side * side).map(|_| rng.random_range(0..4)).collect();
            let second =
                |sites: &[u64]| Vec::from_iter(sites.iter().map(|site| 1 - (site & 2) as i8));
            let mut expected = second(&sites);
            (0..sweeps).for_each(|_| lattice.step(&mut expected, 1e9, &mut rng));

            let mut both = Diagonals::load(lattice, &Word { chains: 2, sites, generator: [1; 4] });
            both.advance(&[0.4, 1e9], sweeps);
            assert_eq!(second(&both.save()[0].sites), expected, "side {side}");
            let mut values = [[0.0; 5]; 2];
            both.measure(&mut values);
            let mut observed = [lattice.energy(&expected); 5];
            lattice.observe(&expected, &mut observed[1..]);
            assert_eq!(values[1], observed, "side {side}");
        }
    }
}
