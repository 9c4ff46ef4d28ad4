//! The Ising engine: deals groups of chains into the narrowest registers that hold them.

use fearless_simd::{Simd, dispatch, prelude::*, u64x2, u64x4};
use ladderlift_tempering::{Batch, Engine, Fault, Generator, Model, Origin, Packing, Snapshot};

use super::Ising;
use super::register::{AnyRegister, Register, WORD, Word, are_few};
use crate::InstructionSet;
use crate::generators::state_of;

pub(super) struct IsingEngine {
    pub(super) lattice: Ising,
    pub(super) instructions: InstructionSet,
}

impl Engine for IsingEngine {
    fn observables(&self) -> Vec<String> {
        self.lattice.observables()
    }

    fn packing(&self) -> Packing {
        Packing::slots(WORD, dispatch!(self.instructions.level(), simd => words_in_register(simd)))
    }

    fn energy_quantum(&self) -> Option<f64> {
        Some(4.0)
    }

    fn start(&self, origin: Origin, mut generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        if !(1..=WORD).contains(&generators.len()) {
            return Err(Fault::new(format!("a group has from 1 to {WORD} chains")));
        }
        let mut sites = vec![0; self.lattice.spins()];
        for (chain, rng) in generators.iter_mut().enumerate() {
            for (site, spin) in sites.iter_mut().zip(self.lattice.start(origin, rng)) {
                *site |= u64::from(spin < 0) << chain;
            }
        }
        Snapshot::of(&Word { chains: generators.len(), sites, generator: state_of(&generators[0]) })
    }

    fn load(&self, groups: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault> {
        let words: Vec<Word> = groups.iter().map(|group| group.open()).collect::<Result<_, _>>()?;
        let registers =
            dispatch!(self.instructions.level(), simd => registers(simd, self.lattice, &words));
        Ok(Box::new(IsingBatch { registers }))
    }
}

fn words_in_register<S: Simd>(_: S) -> usize {
    S::u64s::LEN
}

fn registers<S: Simd>(simd: S, lattice: Ising, words: &[Word]) -> Vec<Box<dyn AnyRegister>> {
    let register = |words: &[Word]| -> Box<dyn AnyRegister> {
        match words.len() {
            ..=2 => Box::new(Register::<S, u64x2<S>>::load(simd, lattice, words)),
            3..=4 => Box::new(Register::<S, u64x4<S>>::load(simd, lattice, words)),
            _ => Box::new(Register::<S, S::u64s>::load(simd, lattice, words)),
        }
    };
    let alike = words.chunk_by(|a, b| are_few(a.chains) == are_few(b.chains));
    alike.flat_map(|words| words.chunks(S::u64s::LEN)).map(register).collect()
}

struct IsingBatch {
    registers: Vec<Box<dyn AnyRegister>>,
}

impl Batch for IsingBatch {
    fn advance(&mut self, mut betas: &[f64], steps: u64) -> Result<(), Fault> {
        for register in &mut self.registers {
            let own;
            (own, betas) = betas.split_at(register.chains());
            register.advance(own, steps);
        }
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        let mut values = values.as_chunks_mut().0;
        for register in &mut self.registers {
            let own;
            (own, values) = values.split_at_mut(register.chains());
            register.measure(own);
        }
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        self.registers
            .iter()
            .flat_map(|register| register.save())
            .map(|word| Snapshot::of(&word))
            .collect()
    }
}
