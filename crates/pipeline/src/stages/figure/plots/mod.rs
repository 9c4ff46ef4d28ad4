//! The values of `plot:`.

mod distributions;
mod predictions;
mod series;
mod thermodynamics;
mod times;

use ladderlift_figures::{Series, Style};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::layer::Layer;
use crate::Failure;
use crate::stage::Inputs;
use crate::table::{Row, Table};

/// What a layer shows.
#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Plot {
    History,
    Occupancy,
    Correlation,
    Optimum,
    Tau,
    Profile,
    ProfileError,
    Weights,
    Averages,
    Structure,
    Landscape,
    Visits,
    Prediction,
    Gap,
}

impl Plot {
    /// The kind of stage that it draws from, and the table.
    pub(super) fn source(self) -> (&'static str, &'static str) {
        match self {
            Self::History => ("history", "history"),
            Self::Occupancy => ("occupancy", "occupancy"),
            Self::Correlation => ("autocorrelation", "acf"),
            Self::Optimum => ("relaxation", "tau"),
            Self::Tau => ("autocorrelation", "tau"),
            Self::Profile | Self::ProfileError | Self::Landscape => ("profile", "profile"),
            Self::Weights | Self::Structure => ("weights", "weights"),
            Self::Averages => ("averages", "averages"),
            Self::Visits => ("sample", "rung_visits"),
            Self::Prediction => ("predict", "tau"),
            Self::Gap => ("comparison", "comparison"),
        }
    }

    pub(super) fn draw(
        self,
        layer: &Layer,
        table: &Table,
        inputs: &Inputs<'_>,
    ) -> Result<Drawing, Failure> {
        let other = |stage: &Option<String>, table| {
            stage.as_ref().map(|stage| inputs[stage.as_str()].table(table)).transpose()
        };
        Ok(match self {
            Self::History => series::history(layer, table),
            Self::Occupancy => distributions::occupancy(layer, table),
            Self::Correlation => series::correlation(
                layer,
                table,
                &layer.table(inputs, "tau")?,
                other(&layer.settings.short_lags, "acf")?.as_ref(),
            ),
            Self::Optimum => series::optimum(layer, table),
            Self::Tau => times::tau(
                layer,
                table,
                other(&layer.settings.fit, "exponents")?.as_ref(),
                other(&layer.settings.predicted, "tau")?.as_ref(),
            ),
            Self::Prediction => predictions::times(layer, table),
            Self::Gap => predictions::gap(layer, table),
            Self::Visits => distributions::visits(layer, table),
            Self::Profile => distributions::profile(layer, table),
            Self::ProfileError => distributions::profile_error(layer, table),
            Self::Weights => thermodynamics::weights(layer, table),
            Self::Averages => thermodynamics::averages(layer, table),
            Self::Structure | Self::Landscape => {
                unreachable!("these are pictures, not layers of curves")
            }
        })
    }
}

/// An axis as a plot would have it, unless the panel says otherwise.
pub(super) struct AxisDefaults {
    pub(super) label: String,
    pub(super) log: bool,
    pub(super) from: Option<f64>,
    pub(super) to: Option<f64>,
}

impl AxisDefaults {
    pub(super) fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, from: None, to: None }
    }

    pub(super) fn log(self) -> Self {
        Self { log: true, ..self }
    }

    fn starting_at_zero(self) -> Self {
        Self { from: Some(0.0), ..self }
    }
}

/// What a layer adds to its panel.
pub(super) struct Drawing {
    pub(super) x: AxisDefaults,
    pub(super) y: AxisDefaults,
    pub(super) series: Vec<Series>,
    pub(super) keys: Vec<(String, Style)>,
    /// Further axes under the first.
    pub(super) strips: Vec<(AxisDefaults, Vec<Series>)>,
    /// Whether any of it is unreliable.
    pub(super) doubtful: bool,
}

impl Drawing {
    fn new(x: AxisDefaults, y: AxisDefaults) -> Self {
        Self { x, y, series: Vec::new(), keys: Vec::new(), strips: Vec::new(), doubtful: false }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.series.extend(other.series);
        self.keys.extend(other.keys);
        self.strips.extend(other.strips);
        self.doubtful |= other.doubtful;
    }

    /// Markers with error bars from the columns `[x, y, error]`; hollow where a row is unreliable.
    fn mark(&mut self, rows: &[Row<'_>], [x, y, error]: [&str; 3], style: Style, label: &str) {
        let (sound, unsound): (Vec<Row<'_>>, Vec<Row<'_>>) =
            rows.iter().partition(|row| row.flag("reliable"));
        self.doubtful |= unsound.iter().any(|row| row.number(y).is_finite());
        for (rows, style) in [(sound, style), (unsound, style.hollow())]
            .into_iter()
            .filter(|(rows, _)| !rows.is_empty())
        {
            self.series.push(
                Series::new(points(&rows, x, y), style).bars(column(&rows, error)).label(label),
            );
        }
    }
}

/// What turns a profile's βF into the unit of the figures, and that unit.
pub(super) fn energy_unit(layer: &Layer, rows: &[Row<'_>]) -> (f64, &'static str) {
    const KILOJOULES_IN_KILOCALORIE: f64 = 4.184;
    match (layer.lineage.system.boltzmann(), rows.first()) {
        (Some(_), Some(row)) => {
            (1.0 / (row.number("beta") * KILOJOULES_IN_KILOCALORIE), "(kcal/mol)")
        }
        _ => (1.0, "βF"),
    }
}

fn points(rows: &[Row<'_>], x: &str, y: &str) -> Vec<(f64, f64)> {
    rows.iter().map(|row| (row.number(x), row.number(y))).collect()
}

fn column(rows: &[Row<'_>], name: &str) -> Vec<f64> {
    rows.iter().map(|row| row.number(name)).collect()
}
