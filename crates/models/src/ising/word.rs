//! A group of chains as it is stored, and what runs it.

use serde::{Deserialize, Serialize};

use crate::generators::State;

pub(super) const WORD: usize = 64;

/// One group: bit c of `sites[i]` is set when spin i of chain c points down.
#[derive(Serialize, Deserialize)]
pub(super) struct Word {
    pub(super) chains: usize,
    pub(super) sites: Vec<u64>,
    pub(super) generator: State,
}

/// Some groups in motion.
pub(super) trait Lattices {
    fn chains(&self) -> usize;
    fn advance(&mut self, betas: &[f64], sweeps: u64);
    fn measure(&mut self, values: &mut [[f64; 5]]);
    fn save(&self) -> Vec<Word>;
}

/// A word with its lowest `count` bits set, or all.
#[inline(always)]
pub(super) fn lowest(count: usize) -> u64 {
    if count < WORD { (1 << count) - 1 } else { u64::MAX }
}
