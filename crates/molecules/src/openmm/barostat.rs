//! A System's Monte Carlo barostat, and what it adds to the energy on which the rung moves.
//!
//! It is read here, not in the worker, since a run's columns are known before anything starts.
//!
//! The barostat takes each rung's temperature and a seed from the chain, whatever the file says.
//! Its count of steps goes on across rung moves and checkpoints. OpenMM tunes one size of move for
//! all rungs, which starts again from 1% of the first volume whenever a chain is loaded.

use crate::native::XmlElement;
use crate::{ReadError, UnitCell};

/// One bar in kJ/mol/nm³.
const BAR: f64 = 0.060_221_407_6;
const SUPPORTED: &str =
    "MonteCarloBarostat, MonteCarloAnisotropicBarostat or MonteCarloMembraneBarostat";

#[derive(Clone, Copy, Debug)]
pub(super) struct Barostat {
    /// The pressure in kJ/mol/nm³.
    pressure: f64,
    /// The surface tension in the xy plane, in kJ/mol/nm².
    tension: f64,
}

impl Barostat {
    /// There is none at constant volume.
    pub(super) fn read(system: XmlElement<'_>) -> Result<Option<Self>, ReadError> {
        let mut found = None;
        for force in system.list("Forces").unwrap_or_default() {
            let kind = force.text("type")?;
            // A frequency of 0 is how OpenMM switches a barostat off.
            if !kind.contains("Barostat") || force.index("frequency", i32::MAX as usize)? == 0 {
                continue;
            }
            if found.replace(Self::of(force, kind)?).is_some() {
                return Err(force.error(format!("this {kind} is a second barostat; keep one")));
            }
        }
        Ok(found)
    }

    fn of(force: XmlElement<'_>, kind: &str) -> Result<Self, ReadError> {
        let (bar, bar_nm) = match kind {
            "MonteCarloBarostat" => (force.number("pressure")?, 0.0),
            "MonteCarloAnisotropicBarostat" => (common_pressure(force)?, 0.0),
            "MonteCarloMembraneBarostat" if force.number("zmode")? == 2.0 => {
                return Err(force.error(format!(
                    "a {kind} in the mode ConstantVolume is not supported; use ZFree or ZFixed"
                )));
            }
            "MonteCarloMembraneBarostat" => {
                (force.number("pressure")?, force.number("surfaceTension")?)
            }
            _ => return Err(force.error(format!("{kind} is not supported; use {SUPPORTED}"))),
        };
        Ok(Self { pressure: BAR * bar, tension: BAR * bar_nm })
    }

    /// pV − γA.
    pub(super) fn energy(self, cell: UnitCell) -> f64 {
        self.pressure * cell.volume() - self.tension * cell.vectors[0][0] * cell.vectors[1][1]
    }
}

/// Under unequal pressures the work on the box depends on its path, so there is no enthalpy.
fn common_pressure(force: XmlElement<'_>) -> Result<f64, ReadError> {
    let mut pressures = Vec::new();
    for axis in ["x", "y", "z"] {
        if force.number(&format!("scale{axis}"))? != 0.0 {
            pressures.push(force.number(&format!("pressure{axis}"))?);
        }
    }
    let cause = match pressures[..] {
        [first, ..] if pressures.iter().all(|&other| other == first) => return Ok(first),
        [] => "scales no axis; remove it".into(),
        _ => format!("has the pressures {pressures:?} bar, but rung moves need one for all axes"),
    };
    Err(force.error(format!("this MonteCarloAnisotropicBarostat {cause}")))
}
