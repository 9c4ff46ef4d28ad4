//! The bridge to OpenMM, against mock interpreters and against OpenMM itself.

mod files;
#[cfg(unix)]
mod mocked;
mod pressure;
mod real;
mod solute;

use ladderlift_molecules::{BOLTZMANN, Structure};
use ladderlift_tempering::{Batch, Engine, Generator, Origin, Snapshot};
use rand::SeedableRng;

fn beta(kelvin: f64) -> [f64; 1] {
    [1.0 / (BOLTZMANN * kelvin)]
}

/// Atoms 0.1 nm apart along x.
fn row_of_atoms(count: usize) -> Structure {
    let line = |x| format!("HETATM    1 AR    AR A   1    {x:4}.000   0.000   0.000\n");
    Structure::read(&(0..count).map(line).collect::<String>()).unwrap()
}

fn start(engine: &dyn Engine, seed: u64) -> Snapshot {
    engine.start(Origin::Reference, vec![Generator::seed_from_u64(seed)]).unwrap()
}

fn new_chain(engine: &dyn Engine, seed: u64) -> Box<dyn Batch + '_> {
    engine.load(&[&start(engine, seed)]).unwrap()
}

fn failure_to_load(engine: &dyn Engine) -> String {
    engine.load(&[&start(engine, 0)]).err().expect("loading fails").cause
}

/// The potential and kinetic energies of a system without angles.
fn energies(chain: &mut dyn Batch) -> (f64, f64) {
    let mut values = [0.0; 2];
    chain.measure(&mut values).unwrap();
    (values[0], values[1] - values[0])
}
