//! The keys of an `import` stage.

use std::collections::BTreeMap;

use ladderlift_userdata::{DataFile, Layout, Problem, limits};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::yaml::{Count, List, Node};

/// Brings in your own files, as samples for the analyses. The keys are the flags of `reweight`. A
/// column is chosen by its name, or by its number from 1.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    /// The files, or a folder of Parquet parts. A name may have `*` in it.
    #[serde(serialize_with = "List::plain_if_single")]
    file: List<String>,
    /// The column of potential energies. Default: found by its name.
    energy: Option<String>,
    /// The column of inverse temperatures. Default: found by its name.
    beta: Option<String>,
    /// The column of the thermostat's temperatures, in kelvin. Default: found by its name.
    temperature: Option<String>,
    /// The column that tells chains apart. Default: `chain`.
    chain: Option<String>,
    /// The unit of the energy: kJ/mol, kcal/mol, J/mol, eV or hartree. Default: the header's.
    unit: Option<String>,
    /// The barostat's pressure, in bar or with a unit such as `1atm`. With 0, no pV is added.
    /// Default: the file's own.
    #[schemars(with = "Option<serde_json::Value>")]
    pub(super) pressure: Option<String>,
    /// The column of volumes. Default: found by its name.
    volume: Option<String>,
    /// The unit of the volume, such as `nm^3`. Default: the header's.
    volume_unit: Option<String>,
    /// The columns of biases that the energy does not hold, or `none`. Default: PLUMED's `*.bias`.
    bias: Option<List<String>>,
    /// A second file with the energies, which is matched by step.
    energies: Option<String>,
    /// The temperatures in kelvin: for each value of a column `state`, or else for each file, or
    /// each column of energies.
    temperatures: Option<List<f64>>,
    /// Where each replica has a file: a table of each replica's state, as LAMMPS's `temper` logs
    /// it.
    states: Option<String>,
    /// Like `temperatures`, as inverse temperatures.
    betas: Option<List<f64>>,
    /// The period of some columns, as in `{phi: 2pi, psi: 360, x: none}`. Default: the header's.
    #[schemars(with = "Option<BTreeMap<String, serde_json::Value>>")]
    period: Option<BTreeMap<String, String>>,
    /// The runs of a LAMMPS, NAMD or AMBER log, such as 3 or 2-5. Default: the last stretch of
    /// unchanged dynamics.
    #[schemars(with = "Option<serde_json::Value>")]
    run: Option<String>,
    /// Keeps only the rows with these values, as in `{column: value}`.
    #[serde(rename = "where")]
    conditions: Option<BTreeMap<String, String>>,
    /// The rows to drop from the start of each chain. Default: 0.
    discard: Option<Count<0, { limits::ITERATIONS }>>,
    /// The further columns to import. They are renamed to lower case, with `_` between words.
    /// Default: all that vary, but counters and weights.
    pub(super) observables: Option<List<String>>,
    /// With `false`, energies and temperatures are columns like any other, and only
    /// `autocorrelation` and `history` can read the stage. Default: `true` if the file has both.
    pub(super) ladder: Option<bool>,
}

impl Settings {
    /// How to understand the files.
    pub(super) fn data_file(&self, node: &Node) -> Result<DataFile, Problem> {
        let period = |(name, text): (&String, &String)| {
            let fault =
                || node.fault("period", format!("`{text}` is no period, such as 360, 2pi or none"));
            Ok((name.clone(), DataFile::period_from(text).ok_or_else(fault)?))
        };
        let runs = |text: &String| {
            DataFile::runs_from(text)
                .ok_or_else(|| node.fault("run", "expected a run such as 3, or runs such as 2-5"))
        };
        let layout = Layout {
            energy: self.energy.clone(),
            beta: self.beta.clone(),
            temperature: self.temperature.clone(),
            chain: self.chain.clone(),
            unit: self.unit.clone(),
            pressure: self.pressure.clone(),
            volume: self.volume.clone(),
            volume_unit: self.volume_unit.clone(),
            biases: self.bias.as_deref().unwrap_or_default().into(),
            temperatures: self.temperatures.as_deref().unwrap_or_default().into(),
            betas: self.betas.as_deref().unwrap_or_default().into(),
            periods: self.period.iter().flatten().map(period).collect::<Result<_, Problem>>()?,
            conditions: self.conditions.clone().into_iter().flatten().collect(),
            discard: self.discard.unwrap_or_default().size(),
            ..Layout::default()
        };
        let [energies, states] =
            [&self.energies, &self.states].map(|own| own.clone().map(Into::into));
        let runs = self.run.as_ref().map(runs).transpose()?;
        Ok(DataFile { energies, states, runs, layout, ..DataFile::default() })
    }
}
