//! The keys of a molecule, and the model that they describe.

use std::collections::BTreeMap;
use std::sync::Arc;

use ladderlift_molecules::{Dynamics, FixedTemperature, Structure};
use ladderlift_tables::store::files;
use ladderlift_userdata::{Problem, limits};
use schemars::JsonSchema;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::forcefield::{self, Unbuilt};
use super::heat::Heat;
use super::platform::{self, PlatformChoice};
use super::starting_box::{self, BoxSource};
use super::variables::{self, VariableSettings};
use super::{Backend, KIND, Molecule};
use crate::simulation::molecule_files;
use crate::stage::{Reader, System};
use crate::yaml::{List, Node};

/// Langevin dynamics of a molecule. Give its `positions`, and a `system` or a `forcefield`. Its
/// observables are `total_energy`; the backbone angles `phi1`, `psi1` and so on, in radians; their
/// (cos + sin)/2, as `phi1_tilde` and so on; your own; and `volume` at constant pressure.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "some keys are read from the node")]
pub(super) struct Settings {
    /// The PDB or mmCIF file with the structure. It may be compressed.
    positions: String,
    /// The file with OpenMM's serialised System, which holds the force field. It may be compressed.
    system: Option<String>,
    /// OpenMM's force-field files, or your own, from which the stage builds the System. It adds
    /// missing hydrogens, and constrains their bonds.
    forcefield: Option<List<String>>,
    /// With `forcefield`: fills a box with so many nanometres of water around the molecule.
    pub(super) padding_nm: Option<f64>,
    /// With `forcefield`: the ionic strength of the water, in mol/l. Default: 0.
    pub(super) salt_molar: Option<f64>,
    /// With `forcefield`: the pH, which decides where hydrogens are added. Default: 7.
    pub(super) ph: Option<f64>,
    /// With `forcefield`: the pressure of a box of water. 0 keeps its volume fixed. Default: 1.
    pub(super) pressure_bar: Option<f64>,
    /// What the ladder heats: `everything`, the `solute`, or a list of angles. Unless it is
    /// everything, only the coldest rung is physical. Default: `everything`.
    heat: Option<List<String>>,
    /// For `heat: solute`, its residues, such as `[3, 4, "B:12"]`. Default: all but water and ions.
    solute: Option<List<String>>,
    /// Further angles to record, by residue: `phi_ALA3`, `psi_ALA3`, `omega_PRO4`, `chi1_LEU2`.
    /// Heated ones are recorded anyway.
    angles: Option<List<String>>,
    /// Your own variables, each under its name.
    #[schemars(with = "Option<BTreeMap<String, VariableSettings>>")]
    observables: Option<IgnoredAny>,
    /// Which of `system` and `positions` gives the periodic box. It is needed if they differ.
    #[serde(rename = "box")]
    box_source: Option<BoxSource>,
    /// Names in custom forces, such as `kT`, that are meant to keep their value on every rung.
    constants: Option<List<String>>,
    /// What computes the forces. Default: `native`, or `openmm` with `padding_nm`.
    engine: Option<EngineName>,
    /// The time step, in femtoseconds. Above 2, `forcefield` makes the hydrogens three times as
    /// heavy. Default: 2, or 4 with `forcefield`.
    timestep_fs: Option<f64>,
    /// The thermostat's friction, per picosecond. Default: 1.
    friction_per_ps: Option<f64>,
    /// OpenMM's platform, such as CPU, CUDA or OpenCL, or its settings. Default: its fastest.
    #[schemars(with = "Option<PlatformChoice>")]
    platform: Option<IgnoredAny>,
}

/// What computes the forces.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum EngineName {
    /// The built-in engine, for small molecules in implicit water.
    Native,
    /// OpenMM, which runs any System.
    Openmm,
}

pub(super) fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Arc<dyn System>, Problem> {
    let keys: Settings = node.parse()?;
    let has_forcefield = keys.forcefield.is_some();
    if keys.system.is_some() == has_forcefield {
        return Err(node.problem("give either a `system` or a `forcefield`"));
    }
    let (others, needed) = if has_forcefield {
        (&["box", "constants"][..], "system")
    } else {
        (&forcefield::KEYS[..], "forcefield")
    };
    if let Some(key) = others.iter().find(|key| node.get(key).is_some()) {
        return Err(node.fault(key, format!("it goes with a `{needed}`")));
    }
    let engine =
        keys.engine.unwrap_or(keys.padding_nm.map_or(EngineName::Native, |_| EngineName::Openmm));
    let (timestep_fs, friction) = (
        keys.timestep_fs.unwrap_or(if has_forcefield { 4.0 } else { 2.0 }),
        keys.friction_per_ps.unwrap_or(1.0),
    );
    if !(0.01..=100.0).contains(&timestep_fs) {
        return Err(
            node.fault("timestep_fs", "it is in femtoseconds, and must lie between 0.01 and 100")
        );
    }
    if friction < 0.0 {
        return Err(node.fault("friction_per_ps", "it must not be negative"));
    }
    for (key, what) in [
        ("platform", "platforms"),
        ("padding_nm", "boxes of water"),
        ("solute", "a solute that is not the whole molecule"),
    ] {
        if engine == EngineName::Native && node.get(key).is_some() {
            return Err(node.fault(key, format!("only `engine: openmm` has {what}")));
        }
    }

    let (structure_path, structure_bytes) =
        reader.file(node, "positions", limits::MOLECULE_BYTES)?;
    let structure = molecule_files::parsed(&structure_path, &structure_bytes, Structure::read)?;
    let (mut variables, declared) = variables::read(node, &structure, reader)?;
    let heat = Heat::read(node, &structure, &mut variables)?;
    // The platform is left out: a run may go on from its checkpoints on another.
    let mut settings = serde_json::json!({
        "kind": KIND.name, "engine": engine, "timestep_fs": timestep_fs, "friction_per_ps": friction,
        "positions": files::hash(&structure_bytes),
    });
    declared.into_iter().for_each(|(key, value)| settings[key] = value);

    let (mut unit_cell, mut has_volume) = (None, false);
    let backend = if has_forcefield {
        let text = molecule_files::unpacked(&structure_path, &structure_bytes)?;
        let unbuilt =
            Unbuilt::read(node, &keys, (structure_path, text), (engine, timestep_fs), reader)?;
        settings["forcefield"] = unbuilt.settings.clone();
        Backend::Unbuilt(Arc::new(unbuilt))
    } else {
        let (path, bytes) = reader.file(node, "system", limits::MOLECULE_BYTES)?;
        settings["system"] = files::hash(&bytes).into();
        let read = Backend::read(engine, (path.clone(), bytes), &structure, &heat);
        let (backend, survey) = read.map_err(|problem| problem.at(&node.at("system").place))?;
        if matches!(heat, Heat::Everything) {
            check_constants(
                node,
                keys.constants.as_deref().unwrap_or_default(),
                &survey.fixed_temperatures,
            )?;
        }
        unit_cell = starting_box::replacement(
            node,
            keys.box_source,
            (&path, survey.unit_cell),
            (&structure_path, &structure),
        )?;
        // A choice that changes no number leaves results up to date.
        if unit_cell.is_some() {
            settings["box"] = "positions".into();
        }
        has_volume = survey.has_barostat();
        backend
    };
    Ok(Arc::new(Molecule {
        settings,
        observables: Arc::new(ladderlift_molecules::Observables::new(
            &structure,
            variables.clone(),
        )),
        structure: Arc::new(structure),
        variables,
        heat,
        physical_beta: None,
        dynamics: Dynamics { timestep: timestep_fs / 1000.0, friction },
        unit_cell,
        has_volume: has_volume || (keys.padding_nm.is_some() && keys.pressure_bar != Some(0.0)),
        platform: platform::read(node)?,
        backend,
        built: None,
    }))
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
