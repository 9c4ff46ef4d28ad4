//! The columns that a question needs, so that no others are read.

use ladderlift_tables::records::{BIAS, CROSS, CaseId, Parameter, RUNG, WORK};

use super::DataFile;
use crate::columns::names::{
    ADAPTING, BETA, CHAIN, DENSITY, EDGES, ENERGY, PV, STATE, TEMPERATURE, VOLUME,
    is_kinetic_energy, is_plain_bias, plumed_label,
};
use crate::columns::{Heading, STEP};
use crate::layout::Layout;

#[derive(Default)]
pub struct Needs<'a> {
    /// The columns that the question is about.
    pub analysed: Vec<&'a str>,
    /// Whether the rows are samples on a ladder.
    pub energy: bool,
    pub all: bool,
}

impl Needs<'_> {
    /// Whether the cells under each of these `headings` are needed.
    pub(super) fn among(&self, file: &DataFile, headings: &[Heading]) -> Vec<bool> {
        let layout = &file.layout;
        let is_energy = |heading: &Heading| ENERGY.contains(&heading.key.as_str());
        // Any column may hold one listed temperature's energies, or be one of OpenMM's weights.
        let may_be_any = !layout.listed().is_empty() && !headings.iter().any(is_energy);
        let is_openmm =
            file.energies.is_some() || headings.first().is_some_and(|own| own.key == "steps");
        let usual =
            [&STEP[..], &["time", CHAIN, ADAPTING], &CaseId::COLUMNS, &BETA, &TEMPERATURE, &STATE]
                .concat();
        // A bias is held against every column of which it may be a function.
        let is_bias = |own: &Heading| matches!(plumed_label(own), Some((_, "bias" | "rbias")));
        let is_biased = self.energy && (!layout.biases.is_empty() || headings.iter().any(is_bias));
        let terms = [
            &VOLUME[..],
            EDGES.as_flattened(),
            &[PV, DENSITY, BIAS, WORK, CROSS, Parameter::HEATED.conjugate],
        ]
        .concat();
        let is_term = |heading: &Heading| {
            terms.contains(&heading.key.as_str())
                || is_kinetic_energy(heading)
                || is_plain_bias(heading)
        };
        let is_heated = headings.iter().any(|own| own.key == Parameter::HEATED.conjugate);
        let is_needed = |(heading, position): (&Heading, usize)| {
            self.all
                || may_be_any
                || is_openmm
                || is_biased
                || usual.contains(&heading.key.as_str())
                || (self.energy && (is_energy(heading) || is_term(heading)))
                || (is_heated && heading.key == RUNG)
                || self.names(layout, heading, position)
        };
        headings.iter().zip(1..).map(is_needed).collect()
    }

    /// Whether the user names the column.
    pub(super) fn names(&self, layout: &Layout, heading: &Heading, position: usize) -> bool {
        let Layout { energy, beta, temperature, chain, kinetic, volume, .. } = layout;
        let chosen = [energy, beta, temperature, chain, kinetic, volume].into_iter().flatten();
        let conditions = layout.conditions.iter().map(|(name, _)| name);
        let periodic = layout.periods.iter().map(|(name, _)| name);
        let named = chosen.chain(conditions).chain(periodic).map(String::as_str);
        named.chain(self.analysed.iter().copied()).any(|name| heading.answers_to(name, position))
    }
}
