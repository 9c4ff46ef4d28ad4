//! What is read from a System before any worker starts. Its other faults are left to OpenMM.

use super::barostat::Barostat;
use crate::native::XmlElement;
use crate::{FixedTemperature, ReadError, UnitCell, temperatures};

/// `heating.py` scales these forces for solute tempering.
const SCALED: [&str; 6] = [
    "NonbondedForce",
    "CustomNonbondedForce",
    "CustomGBForce",
    "CustomBondForce",
    "PeriodicTorsionForce",
    "CMAPTorsionForce",
];
/// These hold bonds, angles, impropers and restraints, which it leaves alone.
const LEFT_ALONE: [&str; 11] = [
    "HarmonicBondForce",
    "HarmonicAngleForce",
    "CustomAngleForce",
    "CustomTorsionForce",
    "CustomExternalForce",
    "CustomCentroidBondForce",
    "CustomCompoundBondForce",
    "CustomCVForce",
    "RMSDForce",
    "RGForce",
    "CMMotionRemover",
];

#[derive(Clone, Default)]
pub struct SystemSurvey {
    pub(super) barostat: Option<Barostat>,
    /// Every System has box vectors, but it has a box only if a force is periodic.
    pub unit_cell: Option<UnitCell>,
    pub fixed_temperatures: Vec<FixedTemperature>,
    /// The type of the first force that solute tempering can neither scale nor leave alone.
    pub unscalable: Option<String>,
}

impl SystemSurvey {
    /// Fails if the System cannot be tempered.
    pub fn of(xml: &str) -> Result<Self, ReadError> {
        if !xml.contains("<Force") {
            return Ok(Self::default());
        }
        let document = XmlElement::document(xml)?;
        let system = XmlElement { node: document.root_element(), atoms: 0 };
        temperatures::check(system)?;
        let is_periodic = system.all_forces().any(|(force, kind)| is_periodic(force, kind));
        Ok(Self {
            barostat: Barostat::read(system)?,
            unit_cell: is_periodic.then(|| unit_cell(system)).transpose()?,
            fixed_temperatures: temperatures::fixed_in_forces(system),
            unscalable: system
                .all_forces()
                .map(|own| own.1)
                .find(|kind| {
                    !kind.contains("Barostat")
                        && !SCALED.contains(kind)
                        && !LEFT_ALONE.contains(kind)
                })
                .map(String::from),
        })
    }

    pub fn has_barostat(&self) -> bool {
        self.barostat.is_some()
    }
}

/// What OpenMM's `usesPeriodicBoundaryConditions` says of the force.
fn is_periodic(force: XmlElement<'_>, kind: &str) -> bool {
    let reaches = |attribute, least| force.number(attribute).is_ok_and(|own| own >= least);
    match kind {
        "ConstantPotentialForce" | "CustomVolumeForce" => true,
        "CustomExternalForce" => {
            force.text("energy").is_ok_and(|own| own.contains("periodicdistance"))
        }
        "AmoebaVdwForce" => reaches("method", 1.0),
        "AmoebaMultipoleForce" | "HippoNonbondedForce" => reaches("nonbondedMethod", 1.0),
        // The methods 0 and 1 are NoCutoff and CutoffNonPeriodic.
        _ => reaches("usesPeriodic", 1.0) || reaches("method", 2.0),
    }
}

fn unit_cell(system: XmlElement<'_>) -> Result<UnitCell, ReadError> {
    let vector = |own: XmlElement<'_>| Ok([own.number("x")?, own.number("y")?, own.number("z")?]);
    match system.list("PeriodicBoxVectors")?[..] {
        [a, b, c] => Ok(UnitCell { vectors: [vector(a)?, vector(b)?, vector(c)?] }),
        _ => Err(system.error("<PeriodicBoxVectors> must hold three vectors")),
    }
}
