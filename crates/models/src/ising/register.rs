//! Lattices that fill one vector register: one chain a bit, one group of chains a 64-bit word.
//!
//! A flip that raises the energy by 4 or 8 is accepted with probability t = 0.t₁t₂t₃… in binary.
//! The chain tosses a fair coin until the first heads, at toss i, and accepts if t_i is 1, which
//! happens with probability Σ t_i·2⁻ⁱ = t. A random word is one toss for each of 64 chains.

use fearless_simd::{Simd, prelude::*};
use serde::{Deserialize, Serialize};

use super::Ising;
use super::bits::{choose, count, transpose};
use crate::generators::{Generators, State, Words};

pub(super) const WORD: usize = 64;

/// Tosses made without asking whether they are needed: a mispredicted branch costs several.
/// After them a word's generator advances only while one of its own chains is undecided, so
/// that its numbers do not depend on the words beside it.
const SURE_TOSSES: usize = 10;
/// The same for a word of few chains, which is decided sooner.
const SURE_TOSSES_OF_FEW: usize = 4;

/// Words share a register only if they agree in this.
pub(super) fn are_few(chains: usize) -> bool {
    chains <= 2
}

/// One group: bit c of `sites[i]` is set when spin i of chain c points down.
#[derive(Serialize, Deserialize)]
pub(super) struct Word {
    pub(super) chains: usize,
    pub(super) sites: Vec<u64>,
    pub(super) generator: State,
}

/// A [`Register`] of any width.
pub(super) trait AnyRegister {
    fn chains(&self) -> usize;
    fn advance(&mut self, betas: &[f64], sweeps: u64);
    fn measure(&mut self, values: &mut [[f64; 5]]);
    fn save(&self) -> Vec<Word>;
}

pub(super) struct Register<S, V> {
    simd: S,
    lattice: Ising,
    /// The number of chains in each word.
    chains: Vec<usize>,
    /// Padded with zeros to a multiple of 8.
    sites: Vec<V>,
    /// Room for the two bonds of each site, padded likewise.
    bonds: Vec<V>,
    generators: Generators<V>,
    betas: Vec<f64>,
    /// The binary digits of exp(−4β) and exp(−8β), the first digit last.
    digits: [[V; 64]; 2],
}

impl<S: Simd, V: Words<S>> Register<S, V> {
    pub(super) fn load(simd: S, lattice: Ising, words: &[Word]) -> Self {
        let zero = V::splat(simd, 0);
        let mut sites = vec![zero; lattice.spins().next_multiple_of(8)];
        for (lane, word) in words.iter().enumerate() {
            for (site, &bits) in sites.iter_mut().zip(&word.sites) {
                site[lane] = bits;
            }
        }
        let states: Vec<State> = words.iter().map(|word| word.generator).collect();
        Self {
            simd,
            lattice,
            chains: words.iter().map(|word| word.chains).collect(),
            bonds: vec![zero; 2 * sites.len()],
            sites,
            generators: Generators::load(simd, &states),
            betas: Vec::new(),
            digits: [[zero; 64]; 2],
        }
    }

    #[inline(always)]
    fn set_betas(&mut self, mut betas: &[f64]) {
        const TWO_64: f64 = 2.0 * (1u64 << 63) as f64;
        self.betas.clear();
        self.betas.extend(betas);
        for (lane, &chains) in self.chains.iter().enumerate() {
            for (bit, beta) in betas[..chains].iter().enumerate() {
                let acceptance = libm::exp(-4.0 * beta);
                self.digits[0][bit][lane] = (acceptance * TWO_64) as u64;
                self.digits[1][bit][lane] = (acceptance * acceptance * TWO_64) as u64;
            }
            betas = &betas[chains..];
        }
        for digits in &mut self.digits {
            transpose(self.simd, digits);
        }
    }

    #[inline(always)]
    fn sweep<const SURE: usize>(&mut self, sweeps: u64) {
        let side = self.lattice.side;
        let mut in_use = V::splat(self.simd, 0);
        for (lane, &chains) in self.chains.iter().enumerate() {
            in_use[lane] = u64::MAX >> (WORD - chains);
        }
        let mut generators = self.generators;
        let sites = &mut self.sites[..];
        for _ in 0..sweeps {
            for row in 0..side {
                let [up, down] = self.lattice.around(row);
                let mut left = sites[row * side + side - 1];
                for column in 0..side {
                    let spin = sites[row * side + column];
                    let right = sites[row * side + self.lattice.around(column)[1]];
                    let (a, b) =
                        (spin ^ sites[up * side + column], spin ^ sites[down * side + column]);
                    let (c, d) = (spin ^ right, spin ^ left);
                    // With two or more unlike neighbours the energy does not rise; with one, it rises by 4.
                    let downhill = (a & b) | (c & d) | ((a | b) & (c | d));
                    let gentle = a | b | c | d;
                    let lucky = toss::<S, V, SURE>(
                        &mut generators,
                        &self.digits,
                        gentle,
                        in_use & !downhill,
                    );
                    left = spin ^ (downhill | lucky);
                    sites[row * side + column] = left;
                }
            }
        }
        self.generators = generators;
    }

    /// Each chain's number of unlike bonds in the lower 32 bits, and of down spins in the upper.
    #[inline(always)]
    fn totals(&mut self) -> [V; 64] {
        let side = self.lattice.side;
        for row in 0..side {
            let down = self.lattice.around(row)[1];
            for column in 0..side {
                let site = row * side + column;
                self.bonds[2 * site] = self.sites[site] ^ self.sites[down * side + column];
                self.bonds[2 * site + 1] =
                    self.sites[site] ^ self.sites[row * side + self.lattice.around(column)[1]];
            }
        }
        let mut planes = [V::splat(self.simd, 0); 64];
        count(self.simd, &self.bonds, &mut planes[..32]);
        count(self.simd, &self.sites, &mut planes[32..]);
        transpose(self.simd, &mut planes);
        planes
    }
}

/// Which of the `undecided` chains accept their uphill flip.
#[inline(always)]
fn toss<S: Simd, V: Words<S>, const SURE: usize>(
    generators: &mut Generators<V>,
    digits: &[[V; 64]; 2],
    gentle: V,
    mut undecided: V,
) -> V {
    let [by_four, by_eight] = digits;
    // A chain's outcome follows its digits until it tosses heads.
    let mut outcome = V::splat(gentle.token(), 0);
    for digit in (64 - SURE..64).rev() {
        outcome = choose(undecided, choose(gentle, by_four[digit], by_eight[digit]), outcome);
        undecided &= generators.next();
    }
    for digit in (0..64 - SURE).rev() {
        let words = undecided.simd_ne(0);
        if !words.any_true() {
            break;
        }
        outcome = choose(undecided, choose(gentle, by_four[digit], by_eight[digit]), outcome);
        undecided &= generators.next_in(words);
    }
    outcome
}

impl<S: Simd, V: Words<S>> AnyRegister for Register<S, V> {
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
                if are_few(self.chains[0]) {
                    self.sweep::<SURE_TOSSES_OF_FEW>(sweeps);
                } else {
                    self.sweep::<SURE_TOSSES>(sweeps);
                }
            },
        );
    }

    fn measure(&mut self, values: &mut [[f64; 5]]) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let totals = self.totals();
                let spins = self.lattice.spins() as f64;
                let mut values = values.iter_mut();
                for (lane, &chains) in self.chains.iter().enumerate() {
                    for (totals, values) in totals[..chains].iter().zip(&mut values) {
                        let (unlike, down) = (totals[lane] as u32, (totals[lane] >> 32) as u32);
                        values[0] = 2.0 * (f64::from(unlike) - spins);
                        let densities =
                            self.lattice.densities(values[0], spins - 2.0 * f64::from(down));
                        values[1..].copy_from_slice(&densities);
                    }
                }
            },
        );
    }

    fn save(&self) -> Vec<Word> {
        let mut states = vec![State::default(); self.chains.len()];
        self.generators.store(&mut states);
        let word = |(lane, (&chains, generator)): (usize, (&usize, State))| {
            let in_use = u64::MAX >> (WORD - chains);
            let sites =
                self.sites[..self.lattice.spins()].iter().map(|site| site[lane] & in_use).collect();
            Word { chains, sites, generator }
        };
        self.chains.iter().zip(states).enumerate().map(word).collect()
    }
}
