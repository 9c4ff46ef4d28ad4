//! The public items of `ladderlift-md` 0.1.0.

use std::fmt::{Debug, Display};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use ladderlift::md::{
    BOLTZMANN, Dynamics, Evaluation, Native, OpenMm, ReadError, Structure, System, dcd,
};
use ladderlift::tempering;

fn dynamics_type() {
    implements!(Dynamics: Clone, Copy, Debug, Default, PartialEq, Send, Sync);
    fn fields(this: Dynamics) {
        let _: f64 = this.timestep;
        let _: f64 = this.friction;
    }
}

fn evaluation_type() {
    implements!(Evaluation: Clone, Debug, Send, Sync);
    fn fields(this: Evaluation) {
        let _: f64 = this.energy;
        let _: Vec<[f64; 3]> = this.forces;
    }
}

fn native_type() {
    implements!(Native: Send, Sync, tempering::Engine);
    let _: fn(Arc<System>, &Structure, Dynamics) -> Result<Native, tempering::Fault> = Native::new;
    let _: fn(Native, tempering::InstructionSet) -> Native = Native::instructions;
}

fn open_mm_type() {
    implements!(OpenMm: Send, Sync, tempering::Engine);
    let _: fn(String, &Structure, Dynamics) -> OpenMm = OpenMm::new;
    let _: fn(OpenMm, Duration) -> OpenMm = OpenMm::patience;
    let _: fn() -> PathBuf = OpenMm::default_python;
    fn platform(this: OpenMm, name: impl Into<String>) -> OpenMm {
        OpenMm::platform(this, name)
    }
    fn python(this: OpenMm, path: impl Into<PathBuf>) -> OpenMm {
        OpenMm::python(this, path)
    }
}

fn read_error_type() {
    implements!(ReadError: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error);
    fn fields(this: ReadError) {
        let _: usize = this.line;
        let _: String = this.cause;
    }
}

fn structure_type() {
    implements!(Structure: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(&str) -> Result<Structure, ReadError> = Structure::read;
    let _: fn(&Structure) -> &[[f64; 3]] = Structure::positions;
    let _: fn(&Structure) -> Vec<&str> = Structure::elements;
    let _: fn(&Structure) -> Vec<String> = Structure::observables;
    let _: fn(&Structure, &str) -> Option<[usize; 4]> = Structure::dihedral;
}

fn system_type() {
    implements!(System: Clone, Debug, Send, Sync);
    let _: fn(&System) -> usize = System::atoms;
    let _: fn(&System) -> usize = System::degrees_of_freedom;
    let _: fn(&System, &[[f64; 3]]) -> Option<Evaluation> = System::evaluate;
    let _: for<'s> fn(&'s System, &[[f64; 3]]) -> Option<Vec<(&'s str, f64)>> = System::energies;
    let _: fn(&System, &[[f64; 3]], tempering::InstructionSet) -> Option<Evaluation> =
        System::evaluate_in_lanes;
    let _: fn(&str) -> Result<System, ReadError> = System::read;
}

fn free_items() {
    let _: f64 = BOLTZMANN;
    let _: usize = dcd::HEADER_BYTES;
    let _: fn(&[[f64; 3]]) -> Vec<u8> = dcd::frame;
    let _: fn(usize, u64, u64, f64) -> Vec<u8> = dcd::header;
}
