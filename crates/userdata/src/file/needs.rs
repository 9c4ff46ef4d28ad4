//! The columns that a question needs, so that no others are read.

use ladderlift_tables::records::{BIAS, CaseId, WORK};

use crate::file::data_file::DataFile;
use crate::names::{
    ADAPTING, BETA, CHAIN, DENSITY, EDGES, ENERGY, PV, STATE, TEMPERATURE, VOLUME, is_plain_bias,
    plumed_label,
};
use crate::{Heading, STEP, is_kinetic_energy};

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
    pub(crate) fn among(&self, file: &DataFile, headings: &[Heading]) -> Vec<bool> {
        let is_energy = |heading: &Heading| ENERGY.contains(&heading.key.as_str());
        // Any column may hold one listed temperature's energies, or be one of OpenMM's weights.
        let may_be_any = !file.layout().listed().is_empty() && !headings.iter().any(is_energy);
        let is_openmm =
            file.energies.is_some() || headings.first().is_some_and(|own| own.key == "steps");
        let usual =
            [&STEP[..], &["time", CHAIN, ADAPTING], &CaseId::COLUMNS, &BETA, &TEMPERATURE, &STATE]
                .concat();
        // A bias is held against every column of which it may be a function.
        let is_bias = |own: &Heading| matches!(plumed_label(own), Some((_, "bias" | "rbias")));
        let is_biased = self.energy && (!file.biases.is_empty() || headings.iter().any(is_bias));
        let terms = [&VOLUME[..], EDGES.as_flattened(), &[PV, DENSITY, BIAS, WORK]].concat();
        let is_term = |heading: &Heading| {
            terms.contains(&heading.key.as_str())
                || is_kinetic_energy(heading)
                || is_plain_bias(heading)
        };
        let is_needed = |(heading, position): (&Heading, usize)| {
            self.all
                || may_be_any
                || is_openmm
                || is_biased
                || usual.contains(&heading.key.as_str())
                || (self.energy && (is_energy(heading) || is_term(heading)))
                || self.names(file, heading, position)
        };
        headings.iter().zip(1..).map(is_needed).collect()
    }

    /// Whether the user names the column.
    pub(crate) fn names(&self, file: &DataFile, heading: &Heading, position: usize) -> bool {
        let chosen =
            [&file.energy, &file.beta, &file.temperature, &file.chain, &file.kinetic, &file.volume];
        let conditions = file.conditions.iter().map(|(name, _)| name);
        let named = chosen
            .into_iter()
            .flatten()
            .chain(conditions)
            .chain(file.periods.iter().map(|(name, _)| name));
        named
            .map(String::as_str)
            .chain(self.analysed.iter().copied())
            .any(|name| heading.answers_to(name, position))
    }
}
