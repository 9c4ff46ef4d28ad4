//! Runs with exact answers, for the tests of what users' files say of their energies and rungs.
//!
//! The potential energy has Z ∝ T^SHAPE. At constant pressure, pV has Z ∝ T^GAS.

use ladderlift::molecules::BOLTZMANN;
use ladderlift::tempering::Generator;
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};
use serde_json::Value;

use crate::data_support::{assert_near, import, number};
use crate::support::Sandbox;

pub(crate) const KELVIN: [f64; 4] = [300.0, 350.0, 410.0, 480.0];
pub(crate) const LISTED: [&str; 2] = ["--temperatures", "300,350,410,480"];
pub(crate) const SHAPE: f64 = 15.0;
pub(crate) const GAS: f64 = 10.0;
pub(crate) const ROWS: usize = 1500;
/// In kJ/mol.
pub(crate) const KCAL: f64 = 4.184;
pub(crate) const BAR_NM3: f64 = 0.060_221_407_6;

pub(crate) struct Draws(Generator);

impl Draws {
    pub(crate) fn new() -> Self {
        Self(Generator::seed_from_u64(1))
    }

    /// In kJ/mol, with Z ∝ T^`shape`.
    pub(crate) fn energy(&mut self, shape: f64, kelvin: f64) -> f64 {
        self.0.sample(Gamma::new(shape, BOLTZMANN * kelvin).unwrap())
    }

    /// In the potential ½·`stiffness`·x².
    pub(crate) fn position(&mut self, stiffness: f64, kelvin: f64) -> f64 {
        self.0.sample::<f64, _>(StandardNormal) * (BOLTZMANN * kelvin / stiffness).sqrt()
    }

    /// Each replica's state in each of `ROWS` + 1 rounds, from the order of the ladder on.
    pub(crate) fn swaps(&mut self) -> Vec<[usize; 4]> {
        let mut states = [0, 1, 2, 3];
        let round = |_| {
            let before = states;
            states.swap(self.0.random_range(0..4), self.0.random_range(0..4));
            before
        };
        (0..=ROWS).map(round).collect()
    }
}

/// Writes a file `{stem}{rung}` for each temperature, and gives their names.
pub(crate) fn one_file_a_rung(
    sandbox: &Sandbox,
    stem: &str,
    header: impl Fn(f64) -> String,
    mut row: impl FnMut(usize, f64) -> String,
) -> Vec<String> {
    let file = |(kelvin, rung): (f64, usize)| {
        let rows = String::from_iter((0..ROWS).map(|step| row(step, kelvin) + "\n"));
        sandbox.write(&format!("{stem}{rung}"), header(kelvin) + "\n" + &rows);
        format!("{stem}{rung}")
    };
    KELVIN.into_iter().zip(0..).map(file).collect()
}

pub(crate) fn reweight<'a>(files: &'a [String], flags: &[&'a str]) -> Vec<&'a str> {
    [&["reweight"], &Vec::from_iter(files.iter().map(String::as_str))[..], flags].concat()
}

/// The coldest rung is at 300 K, and has the free energy of a Z ∝ T^`shape`.
#[track_caller]
pub(crate) fn assert_free_energy(found: &Value, shape: f64) {
    let coldest = &found["states"][3];
    assert!((number(coldest, "temperature") - 300.0).abs() < 1e-6, "{found}");
    assert_near(coldest, ["free_energy", "error"], shape * 1.6f64.ln());
}

/// An `import` of this `file`, with any further keys, gives the free energy that the command `found`.
#[track_caller]
pub(crate) fn assert_imported_alike(sandbox: &Sandbox, file: &str, found: &Value) {
    import(sandbox, file, "averages, kelvin: 300");
    let table = sandbox.table("own/it/free_energies");
    let imported = table.rows().last().unwrap().number("free_energy");
    assert!(
        (imported - number(&found["states"][3], "free_energy")).abs() < 2e-3,
        "{imported}: {found}"
    );
}
