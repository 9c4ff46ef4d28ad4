//! The whole energy that a row's rung sampled: the potential energy, pV and any bias.

mod bias;
mod forbidden;
pub(crate) mod potential;
mod pressure;

use std::ops::Range;

use ladderlift_tables::records::{BIAS, CaseId, WORK};

use crate::columns::SourceFile;
use crate::error::Problem;
use crate::layout::Layout;
use crate::units;

/// The terms of each row's energy. All are in the unit of the potential energy.
#[derive(Default)]
pub(crate) struct EnergyTerms {
    /// The sum, unless the column of energies is that.
    pub(crate) whole: Option<Vec<f64>>,
    pub(crate) work: Option<Vec<f64>>,
    pub(crate) bias: Option<Vec<f64>>,
    /// Whether some energies at β = 0 stand for infinite ones.
    pub(crate) has_forbidden: bool,
}

impl EnergyTerms {
    pub(crate) fn of(
        layout: &Layout,
        source: &mut SourceFile,
        chains: &[Range<usize>],
    ) -> Result<Self, Problem> {
        let has_forbidden = forbidden::make_finite(layout, source)?;
        let energy = potential::column(layout, source)?;
        // The energy of our own tables is whole.
        if CaseId::COLUMNS.iter().all(|name| matches!(source.find(&[name]), Ok(Some(_)))) {
            let part =
                |name| source.find(&[name])?.map(|own| own.numbers().map(Vec::from)).transpose();
            let has_forbidden = has_forbidden || forbidden::were_made_finite(layout, source)?;
            return Ok(Self { whole: None, work: part(WORK)?, bias: part(BIAS)?, has_forbidden });
        }
        potential::check_against_kinetic(source, energy, layout.rung_column(source))?;
        let unit = units::of_energy(layout, source, energy)?;
        let work = pressure::work(layout, source, chains, unit)?;
        let bias = bias::sum(layout, source, chains, unit)?;
        let mut terms = Self { whole: None, work, bias, has_forbidden };
        for term in [&terms.work, &terms.bias].into_iter().flatten() {
            let potential = energy.numbers()?;
            let whole = terms.whole.get_or_insert_with(|| potential.into());
            whole.iter_mut().zip(term).for_each(|(sum, own)| *sum += own);
        }
        Ok(terms)
    }
}
