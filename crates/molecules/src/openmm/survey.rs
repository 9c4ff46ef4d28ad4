//! What is read from a System before any worker starts. Its other faults are left to OpenMM.

use super::barostat::Barostat;
use crate::native::XmlElement;
use crate::observables::Observables;
use crate::{FixedTemperature, ReadError, Structure, UnitCell, temperatures};

#[derive(Clone, Default)]
pub struct SystemSurvey {
    pub(super) barostat: Option<Barostat>,
    /// Every System has box vectors, but it has a box only if a force is periodic.
    pub unit_cell: Option<UnitCell>,
    pub fixed_temperatures: Vec<FixedTemperature>,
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
        })
    }

    /// The names of what OpenMM's engine measures on this System, beside β and the energy.
    pub fn observables(&self, structure: &Structure) -> Vec<String> {
        self.names(&Observables::of(structure))
    }

    pub(super) fn names(&self, observables: &Observables) -> Vec<String> {
        observables.names().into_iter().chain(self.barostat.map(|_| "volume".into())).collect()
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
