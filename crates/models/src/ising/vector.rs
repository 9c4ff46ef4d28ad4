//! The lattices' engine: deals groups of chains into the narrowest registers that hold them.

use fearless_simd::{Simd, dispatch, prelude::*, u64x4};
use ladderlift_tempering::{
    Batch, Engine, Fault, Generator, InstructionSet, Origin, Packing, Snapshot,
};

use super::diagonals::{self, Diagonals};
use super::register::Register;
use super::rule::Rule;
use super::word::{Lattices, WORD, Word};
use crate::generators::state_of;

/// It leaves the crate as a `dyn Engine`, so that the kernels are compiled here, with this crate's
/// optimisation, and not in each crate that uses them.
pub(super) struct LatticeEngine<R> {
    pub(super) rule: R,
    pub(super) instructions: InstructionSet,
}

impl<R: Rule> Engine for LatticeEngine<R> {
    fn observables(&self) -> Vec<String> {
        self.rule.observables()
    }

    fn packing(&self) -> Packing {
        Packing::slots(WORD, dispatch!(self.instructions.level(), simd => words_in_register(simd)))
    }

    fn energy_quantum(&self) -> Option<f64> {
        self.rule.energy_quantum()
    }

    fn start(&self, origin: Origin, mut generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        if !(1..=WORD).contains(&generators.len()) {
            return Err(Fault::new(format!("a group has from 1 to {WORD} chains")));
        }
        let mut sites = vec![0; self.rule.lattice().spins()];
        for (chain, rng) in generators.iter_mut().enumerate() {
            for (site, spin) in sites.iter_mut().zip(self.rule.start(origin, rng)) {
                *site |= u64::from(spin < 0) << chain;
            }
        }
        Snapshot::of(&Word { chains: generators.len(), sites, generator: state_of(&generators[0]) })
    }

    fn load(&self, groups: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault> {
        let words: Vec<Word> = groups.iter().map(|group| group.open()).collect::<Result<_, _>>()?;
        let parts = dispatch!(self.instructions.level(), simd => deal(simd, self.rule, &words));
        Ok(Box::new(LatticeBatch { parts }))
    }
}

fn words_in_register<S: Simd>(_: S) -> usize {
    S::u64s::LEN
}

fn deal<S: Simd, R: Rule>(simd: S, rule: R, words: &[Word]) -> Vec<Box<dyn Lattices>> {
    let are_few = |word: &Word| diagonals::suit(rule.lattice(), word.chains);
    let part = |words: &[Word]| -> Box<dyn Lattices> {
        if are_few(&words[0]) {
            Box::new(Diagonals::load(rule, &words[0]))
        } else if const { S::u64s::LEN > 4 } && words.len() <= 4 {
            Box::new(Register::<R, S, u64x4<S>>::load(simd, rule, words))
        } else {
            Box::new(Register::<R, S, S::u64s>::load(simd, rule, words))
        }
    };
    let alike = words.chunk_by(|a, b| !are_few(a) && !are_few(b));
    alike.flat_map(|words| words.chunks(S::u64s::LEN)).map(part).collect()
}

struct LatticeBatch {
    parts: Vec<Box<dyn Lattices>>,
}

impl Batch for LatticeBatch {
    fn advance(&mut self, mut betas: &[f64], steps: u64) -> Result<(), Fault> {
        for part in &mut self.parts {
            let own;
            (own, betas) = betas.split_at(part.chains());
            part.advance(own, steps);
        }
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        let mut values = values.as_chunks_mut().0;
        for part in &mut self.parts {
            let own;
            (own, values) = values.split_at_mut(part.chains());
            part.measure(own);
        }
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        self.parts.iter().flat_map(|part| part.save()).map(|word| Snapshot::of(&word)).collect()
    }
}
