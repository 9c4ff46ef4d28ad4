//! The public items of `ladderlift-models` 0.1.0.

use std::fmt::{Debug, Display};

use ladderlift::models::InstructionSet;
use ladderlift::models::{DoubleWell, Ising, IsingField, ParameterError, onsager};
use ladderlift::tempering;

fn double_well_type() {
    implements!(DoubleWell: Clone, Copy, Debug, Send, Sync, tempering::Model);
    let _: fn(&DoubleWell, f64) -> f64 = DoubleWell::ln_z;
    let _: fn(&DoubleWell, f64, f64, f64) -> f64 = DoubleWell::free_energy_of_bin;
    let _: fn(f64, f64) -> Result<DoubleWell, ParameterError> = DoubleWell::new;
    let _: fn(&DoubleWell, f64) -> f64 = DoubleWell::potential;
    fn engine(this: DoubleWell, instructions: tempering::InstructionSet) -> impl tempering::Engine {
        DoubleWell::engine(this, instructions)
    }
}

fn ising_type() {
    implements!(Ising: Clone, Copy, Debug, Send, Sync, tempering::Model);
    let _: fn(&Ising, f64) -> f64 = Ising::ln_z;
    let _: fn(&Ising, f64) -> f64 = Ising::energy_density;
    let _: fn(&Ising, f64) -> f64 = Ising::specific_heat;
    let _: fn(usize) -> Result<Ising, ParameterError> = Ising::new;
    let _: fn(&Ising) -> usize = Ising::spins;
    fn engine(this: Ising, instructions: tempering::InstructionSet) -> impl tempering::Engine {
        Ising::engine(this, instructions)
    }
}

fn ising_field_type() {
    implements!(IsingField: Clone, Copy, Debug, Send, Sync, tempering::Model);
    let _: fn(Ising, f64) -> Result<IsingField, ParameterError> = IsingField::new;
}

fn parameter_error_type() {
    implements!(ParameterError: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error);
    fn fields(this: ParameterError) {
        let _: &'static str = this.name;
        let _: &'static str = this.allowed;
    }
}

fn free_items() {
    let _: fn(f64) -> f64 = onsager::energy_density;
    let _: fn(f64) -> f64 = onsager::magnetisation;
    let _: fn(f64) -> f64 = onsager::specific_heat;
}

fn instruction_set_type() {
    let _: fn(InstructionSet) -> ladderlift::tempering::InstructionSet = |same| same;
}
