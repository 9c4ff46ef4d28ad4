//! `model: {kind: molecule}`.

use std::path::PathBuf;
use std::sync::Arc;

use ladderlift_molecules::{
    BOLTZMANN, Dynamics, FixedTemperature, Native, OpenMm, Structure, SystemSurvey, UnitCell,
};
use ladderlift_tables::store::files;
use ladderlift_tempering::{Engine, Fault, InstructionSet};
use ladderlift_userdata::{Problem, limits};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::kind::ModelKind;
use super::starting_box::{self, BoxSource};
use crate::simulation::molecule_files;
use crate::stage::{Atoms, Correction, Kinetic, Reader, System};
use crate::yaml::{List, Node};

pub(crate) const KIND: ModelKind =
    ModelKind { name: "molecule", build: &build, schema: Settings::json_schema };

/// Langevin dynamics of a molecule. Its observables are `total_energy`; the backbone angles `phi1`,
/// `psi1` and so on, in radians; their (cos + sin)/2, as `phi1_tilde` and so on; and `volume` at
/// constant pressure.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The file with OpenMM's serialised System, which holds the force field. It may be compressed.
    #[expect(dead_code, reason = "read through the reader")]
    system: String,
    /// The PDB or mmCIF file with the structure. It may be compressed.
    #[expect(dead_code, reason = "read through the reader")]
    positions: String,
    /// Which of the two files gives the periodic box. It is needed if they differ.
    #[serde(rename = "box")]
    box_source: Option<BoxSource>,
    /// Names in custom forces, such as `kT`, that are meant to keep their value on every rung.
    constants: Option<List<String>>,
    /// What computes the forces.
    #[serde(default)]
    engine: EngineName,
    /// The time step, in femtoseconds. Default: 2.
    timestep_fs: Option<f64>,
    /// The thermostat's friction, per picosecond. Default: 1.
    friction_per_ps: Option<f64>,
    /// OpenMM's platform, such as CPU, CUDA or OpenCL. Default: its fastest.
    platform: Option<String>,
}

/// What computes the forces.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum EngineName {
    /// The built-in engine, for small molecules in implicit water.
    #[default]
    Native,
    /// OpenMM, which runs any System.
    Openmm,
}

enum Backend {
    Native(Arc<ladderlift_molecules::System>),
    /// The file is kept packed until it is needed.
    OpenMm {
        path: PathBuf,
        bytes: Vec<u8>,
        platform: Option<String>,
    },
}

struct Molecule {
    settings: serde_json::Value,
    structure: Structure,
    observables: Vec<String>,
    dynamics: Dynamics,
    /// This box takes the place of the System's.
    unit_cell: Option<UnitCell>,
    backend: Backend,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Arc<dyn System>, Problem> {
    let Settings { engine, timestep_fs, friction_per_ps, platform, box_source, constants, .. } =
        node.parse()?;
    let (timestep_fs, friction) = (timestep_fs.unwrap_or(2.0), friction_per_ps.unwrap_or(1.0));
    if !(0.01..=100.0).contains(&timestep_fs) {
        return Err(
            node.fault("timestep_fs", "it is in femtoseconds, and must lie between 0.01 and 100")
        );
    }
    if friction < 0.0 {
        return Err(node.fault("friction_per_ps", "it must not be negative"));
    }
    if platform.is_some() && engine == EngineName::Native {
        return Err(node.fault("platform", "only `engine: openmm` has platforms"));
    }
    let dynamics = Dynamics { timestep: timestep_fs / 1000.0, friction };

    let (structure_path, structure_bytes) =
        reader.file(node, "positions", limits::MOLECULE_BYTES)?;
    let (path, bytes) = reader.file(node, "system", limits::MOLECULE_BYTES)?;
    let structure = molecule_files::parsed(&structure_path, &structure_bytes, Structure::read)?;
    // The platform is left out: a run may go on from its checkpoints on another.
    let mut settings = serde_json::json!({
        "kind": KIND.name, "engine": engine, "timestep_fs": timestep_fs, "friction_per_ps": friction,
        "system": files::hash(&bytes), "positions": files::hash(&structure_bytes),
    });
    let at_system = |problem: Problem| problem.at(&node.at("system").place);
    let (native, survey) = match engine {
        EngineName::Native => {
            let system = molecule_files::system(&path, &bytes, &structure).map_err(at_system)?;
            (Some(Backend::Native(Arc::new(system))), Default::default())
        }
        EngineName::Openmm => {
            (None, molecule_files::parsed(&path, &bytes, SystemSurvey::of).map_err(at_system)?)
        }
    };
    check_constants(node, constants.as_deref().unwrap_or_default(), &survey.fixed_temperatures)?;
    let unit_cell = starting_box::replacement(
        node,
        box_source,
        (&path, survey.unit_cell),
        (&structure_path, &structure),
    )?;
    // A choice that changes no number leaves results up to date.
    if unit_cell.is_some() {
        settings["box"] = "positions".into();
    }
    let observables = survey.observables(&structure);
    let backend = native.unwrap_or(Backend::OpenMm { path, bytes, platform });
    Ok(Arc::new(Molecule { settings, structure, observables, dynamics, unit_cell, backend }))
}

/// A force that holds a temperature is the user's model at that temperature alone.
fn check_constants(
    node: &Node,
    constants: &[String],
    temperatures: &[FixedTemperature],
) -> Result<(), Problem> {
    let Some(FixedTemperature { force, name }) =
        temperatures.iter().find(|own| !constants.contains(&own.name))
    else {
        return Ok(());
    };
    let names = Vec::from_iter(temperatures.iter().map(|own| own.name.as_str())).join(", ");
    Err(node.fault(
        "system",
        format!(
            "its {force} has `{name}`, which looks like a temperature but would not follow the rung. \
             If it is meant to keep its value on every rung, add `constants: [{names}]` to the model"
        ),
    ))
}

impl System for Molecule {
    fn settings(&self) -> serde_json::Value {
        self.settings.clone()
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault> {
        Ok(match &self.backend {
            Backend::Native(system) => {
                Box::new(Native::new(system.clone(), &self.structure, self.dynamics)?)
            }
            Backend::OpenMm { path, bytes, platform } => {
                let xml = molecule_files::unpacked(path, bytes)
                    .map_err(|problem| Fault::new(problem.into_error(path).to_string()))?;
                let engine = OpenMm::new(xml, &self.structure, self.dynamics);
                let engine = self.unit_cell.into_iter().fold(engine, OpenMm::unit_cell);
                Box::new(platform.iter().fold(engine, OpenMm::platform))
            }
        })
    }

    fn observables(&self) -> Vec<String> {
        self.observables.clone()
    }

    fn seconds_per_step(&self) -> f64 {
        let atoms = self.structure.positions().len() as f64;
        match self.backend {
            Backend::Native(_) => 1.5e-9 * atoms * atoms,
            // On one core; a GPU is hundreds of times faster.
            Backend::OpenMm { .. } => 8e-6 * atoms,
        }
    }

    fn rounding(&self) -> Option<&'static str> {
        Some(match InstructionSet::best().name() {
            "avx512" | "avx2" => "avx2 or avx512",
            other => other,
        })
    }

    fn stream_version(&self) -> u32 {
        if matches!(self.backend, Backend::Native(_)) { 2 } else { 1 }
    }

    fn correction(&self, _: f64, moves_rungs: bool) -> Option<Correction> {
        moves_rungs.then_some(Correction { version: 4, fault: "rung moves heated the molecule" })
    }

    fn is_repeatable(&self) -> bool {
        matches!(self.backend, Backend::Native(_))
    }

    fn boltzmann(&self) -> Option<f64> {
        Some(BOLTZMANN)
    }

    fn kinetic(&self) -> Option<Kinetic> {
        Some(Kinetic::InTotal("total_energy"))
    }

    fn atoms(&self) -> Option<Atoms<'_>> {
        Some(Atoms { structure: &self.structure, timestep: self.dynamics.timestep })
    }

    fn period(&self, observable: &str) -> Option<ladderlift_autocorrelation::Period> {
        let residue = observable.strip_prefix("phi").or(observable.strip_prefix("psi"))?;
        residue.parse::<usize>().is_ok().then_some(ladderlift_autocorrelation::Period::RADIANS)
    }

    fn caveat(&self) -> Option<&'static str> {
        matches!(self.backend, Backend::Native(_))
            .then_some("Made with the native engine, which has no explicit water.")
    }
}
