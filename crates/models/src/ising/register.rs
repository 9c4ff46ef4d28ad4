//! Lattices that fill one vector register: one chain a bit, one group of chains a 64-bit word.

use std::cell::Cell;

use fearless_simd::{Simd, prelude::*};

use super::bits::{count, transpose};
use super::coins::{DIGITS, Digits, codes};
use super::rule::{MOST_CLASSES, Rule};
use super::spare::{SHARERS, Spare};
use super::word::{Lattices, Word, lowest};
use crate::generators::{Generators, State, Words};

pub(super) struct Register<R, S, V> {
    simd: S,
    rule: R,
    /// The number of chains in each word.
    chains: Vec<usize>,
    /// Padded with zeros to a multiple of 8.
    sites: Vec<V>,
    /// Room for the two bonds of each site, padded likewise.
    bonds: Vec<V>,
    generators: Generators<V>,
    betas: Vec<f64>,
    /// The chains that skip half their sites.
    lazy: V,
    digits: Digits<V>,
}

impl<R: Rule, S: Simd, V: Words<S>> Register<R, S, V> {
    pub(super) fn load(simd: S, rule: R, words: &[Word]) -> Self {
        let zero = V::splat(simd, 0);
        let mut sites = vec![zero; rule.lattice().spins().next_multiple_of(8)];
        for (lane, word) in words.iter().enumerate() {
            for (site, &bits) in sites.iter_mut().zip(&word.sites) {
                site[lane] = bits;
            }
        }
        let states: Vec<State> = words.iter().map(|word| word.generator).collect();
        Self {
            simd,
            rule,
            chains: words.iter().map(|word| word.chains).collect(),
            bonds: vec![zero; 2 * sites.len()],
            sites,
            generators: Generators::load(simd, &states),
            betas: Vec::new(),
            lazy: zero,
            digits: [[zero; MOST_CLASSES]; DIGITS],
        }
    }

    #[inline(always)]
    fn set_betas(&mut self, mut betas: &[f64]) {
        self.betas.clear();
        self.betas.extend(betas);
        let mut classes = [[V::splat(self.simd, 0); DIGITS]; MOST_CLASSES];
        for (lane, &chains) in self.chains.iter().enumerate() {
            self.lazy[lane] = 0;
            for (bit, beta) in betas[..chains].iter().enumerate() {
                self.lazy[lane] |= u64::from(self.rule.lattice().is_lazy(*beta)) << bit;
                let codes = codes(self.rule.probabilities(*beta));
                for (chains, &code) in classes.iter_mut().zip(&codes[..R::CLASSES]) {
                    chains[bit][lane] = code;
                }
            }
            betas = &betas[chains..];
        }
        for (class, bits) in classes[..R::CLASSES].iter_mut().enumerate() {
            transpose(self.simd, bits);
            for (digit, &bits) in self.digits.iter_mut().zip(bits.iter().rev()) {
                digit[class] = bits;
            }
        }
    }

    #[inline(always)]
    fn sweep<const LAZY: bool>(&mut self, sweeps: u64) {
        let lattice = self.rule.lattice();
        let side = lattice.side;
        let mut in_use = V::splat(self.simd, 0);
        for (lane, &chains) in self.chains.iter().enumerate() {
            in_use[lane] = lowest(chains);
        }
        let mut generators = self.generators;
        let sharers = side.div_ceil(side.div_ceil(SHARERS));
        let sites = Cell::from_mut(&mut self.sites[..]).as_slice_of_cells();
        for _ in 0..sweeps {
            for row in 0..side {
                let [up, down] = lattice.around(row);
                let [up, own, down] = [
                    &sites[up * side..][..side],
                    &sites[row * side..][..side],
                    &sites[down * side..][..side],
                ];
                let (mut left, mut first) = (own[side - 1].get(), 0);
                while first < side {
                    let mut spare =
                        Spare::<V>::toss::<R, S>(self.simd, &self.digits, &mut generators);
                    for column in first..side.min(first + sharers) {
                        let right = own[lattice.around(column)[1]].get();
                        let around = [up[column].get(), down[column].get(), right, left];
                        let mut active = in_use;
                        if LAZY {
                            // Only words with a lazy chain advance, so none depends on the words beside it.
                            let mut ahead = generators;
                            active &= !(self.lazy & ahead.next());
                            generators.adopt(ahead, self.lazy.simd_ne(0));
                        }
                        let update = R::begin(own[column].get(), around, active);
                        left = spare.decide::<R, S>(update, &self.digits, &mut generators);
                        own[column].set(left);
                    }
                    first += sharers;
                }
            }
        }
        self.generators = generators;
    }

    /// Each chain's number of unlike bonds in the lower 32 bits, and of down spins in the upper.
    #[inline(always)]
    fn totals(&mut self) -> [V; 64] {
        let lattice = self.rule.lattice();
        let side = lattice.side;
        for row in 0..side {
            let down = lattice.around(row)[1];
            for column in 0..side {
                let site = row * side + column;
                self.bonds[2 * site] = self.sites[site] ^ self.sites[down * side + column];
                self.bonds[2 * site + 1] =
                    self.sites[site] ^ self.sites[row * side + lattice.around(column)[1]];
            }
        }
        let mut planes = [V::splat(self.simd, 0); 64];
        count(self.simd, &self.bonds, &mut planes[..32]);
        count(self.simd, &self.sites, &mut planes[32..]);
        transpose(self.simd, &mut planes);
        planes
    }
}

impl<R: Rule, S: Simd, V: Words<S>> Lattices for Register<R, S, V> {
    fn chains(&self) -> usize {
        self.chains.iter().sum()
    }

    fn advance(&mut self, betas: &[f64], sweeps: u64) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                if self.betas != betas {
                    self.set_betas(betas);
                }
                if R::MAY_BE_LAZY && self.lazy.simd_ne(0).any_true() {
                    self.sweep::<true>(sweeps);
                } else {
                    self.sweep::<false>(sweeps);
                }
            },
        );
    }

    fn measure(&mut self, values: &mut [[f64; 5]]) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let totals = self.totals();
                let mut values = values.iter_mut();
                for (lane, &chains) in self.chains.iter().enumerate() {
                    for (totals, values) in totals[..chains].iter().zip(&mut values) {
                        *values =
                            self.rule.values(totals[lane] as u32, (totals[lane] >> 32) as u32);
                    }
                }
            },
        );
    }

    fn save(&self) -> Vec<Word> {
        let mut states = vec![State::default(); self.chains.len()];
        self.generators.store(&mut states);
        let word = |(lane, (&chains, generator)): (usize, (&usize, State))| {
            let sites = self.sites[..self.rule.lattice().spins()].iter();
            let sites = sites.map(|site| site[lane] & lowest(chains)).collect();
            Word { chains, sites, generator }
        };
        self.chains.iter().zip(states).enumerate().map(word).collect()
    }
}
