//! All that predictions take from a pilot: its density of states, its energy's memory, and its slow observables.

use ladderlift_reweighting::Tempered;

use crate::density::Density;
use crate::memory::EnergyMemory;
use crate::observable::Observable;

/// What is known of a pilot beside its rungs and energies.
#[derive(Default)]
pub struct PilotFacts<'a> {
    /// Each row's kinetic energy, in the unit of the energies.
    pub kinetic: Option<&'a [f64]>,
    pub rows_per_move: Option<usize>,
    /// The predictions are for a system so many times as large.
    pub size: Option<f64>,
    /// Why the rows cannot show the memory, if they cannot.
    pub obstacle: Option<String>,
}

pub struct Pilot {
    pub density: Density,
    pub memory: Option<EnergyMemory>,
    pub observables: Vec<Observable>,
    /// Whether to save a quarter of the time, for errors of the expected times that are themselves less precise.
    pub rough_errors: bool,
    /// k_B in the unit of the energies, if the rungs were given in kelvin.
    pub boltzmann: Option<f64>,
    pub warnings: Vec<String>,
}

impl Pilot {
    /// It gives the ideal limit alone.
    pub fn without_memory(density: Density, boltzmann: Option<f64>) -> Self {
        Self {
            warnings: density.doubts.clone(),
            density,
            memory: None,
            observables: Vec::new(),
            rough_errors: false,
            boltzmann,
        }
    }

    /// The `reweighted` density serves, unless plain runs leave gaps in it or the size changes.
    pub fn new(
        run: &Tempered<'_>,
        mut reweighted: Density,
        facts: PilotFacts<'_>,
    ) -> Result<Self, String> {
        let smooth = facts.size.is_some() || (reweighted.has_gaps && run.is_plain());
        let own = match smooth.then(|| Density::smooth(run, 1.0)) {
            Some(Ok(density)) => density,
            failed => {
                reweighted.doubts.extend(failed.and_then(Result::err));
                reweighted
            }
        };
        let fit = || EnergyMemory::fit(run, facts.kinetic, &own, facts.rows_per_move);
        let fitted = facts.obstacle.map_or_else(fit, Err);
        let density = facts.size.map_or(Ok(own), |size| Density::smooth(run, size))?;
        let mut pilot = Self::without_memory(density, run.boltzmann);
        match fitted {
            Ok(mut memory) => {
                pilot.warnings.extend_from_slice(&memory.warnings);
                memory.freedom = memory.freedom.map(|own| own * facts.size.unwrap_or(1.0));
                pilot.memory = Some(memory);
            }
            Err(cause) => {
                pilot.warnings.push(format!("only the ideal limit is given, since {cause}"))
            }
        }
        Ok(pilot)
    }
}
