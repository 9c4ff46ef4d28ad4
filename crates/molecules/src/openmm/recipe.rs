//! A System that OpenMM builds from a structure and a force field.

use std::path::Path;

use ladderlift_tempering::Fault;
use serde::{Deserialize, Serialize};

use super::error::WorkerError;
use super::protocol::Request;
use super::worker::Worker;
use crate::Structure;

/// How to build a System. Missing hydrogens are added, and bonds to hydrogen are constrained.
#[derive(Clone, Debug, Serialize)]
pub struct Recipe {
    /// OpenMM's names of its files, or paths.
    pub forcefield: Vec<String>,
    pub ph: f64,
    /// The layer of water to add around the solute, in nm.
    pub padding: Option<f64>,
    /// The ionic strength, in mol/l.
    pub salt: f64,
    /// The pressure of a box, in bar.
    pub pressure: Option<f64>,
    pub heavy_hydrogens: bool,
}

/// The two files of a molecule.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Built {
    /// The System's XML.
    pub system: String,
    /// The PDB file.
    pub positions: String,
}

impl Recipe {
    /// Builds the text of a PDB or mmCIF file, with this `python`.
    pub fn build(&self, structure: &str, python: &Path) -> Result<Built, Fault> {
        let request =
            Request::Build { structure, is_cif: Structure::is_cif(structure), recipe: self };
        // A large box takes OpenMM minutes, in which it says nothing.
        let worker = Worker::start(python, 12 * super::PATIENCE);
        worker.ask(&request).map_err(|error| match error {
            WorkerError::Failed(cause) => {
                Fault::new(format!("OpenMM cannot build the System: {cause}"))
            }
            other => other.into(),
        })
    }
}
