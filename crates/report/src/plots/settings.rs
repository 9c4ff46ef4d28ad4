//! The keys of a `figure` stage.

use ladderlift_stages::stage::{Conditions, Deviation, KernelName, Sizes};
use ladderlift_stages::yaml::{Count, List, or_by_scale};
use ladderlift_userdata::limits;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

/// A figure, as SVG, PNG and PDF.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct FigureSettings {
    /// In titles and labels, `_{…}` is a subscript and `^{…}` a superscript.
    #[serde(default)]
    pub(crate) title: String,
    /// Text under the panels, before the scale. Keep it to what the eye needs there.
    #[serde(default)]
    pub(crate) note: String,
    /// Plain text under the figure, in the report.
    pub(crate) caption: Option<String>,
    /// Panels in a row (up to 3).
    pub(crate) columns: Option<Count<1, 6>>,
    pub(crate) panels: List<PanelSettings>,
}

#[derive(Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct PanelSettings {
    #[serde(default)]
    pub(crate) title: String,
    /// The layers. The first gives the axes.
    #[schemars(with = "List<LayerSettings>")]
    pub(crate) draw: Vec<LayerSettings>,
    #[serde(default)]
    pub(crate) x: AxisSettings,
    #[serde(default)]
    pub(crate) y: AxisSettings,
    /// The colour bar of a landscape.
    pub(crate) colour: Option<AxisSettings>,
    /// The y axis of a small copy of the panel.
    pub(crate) inset: Option<AxisSettings>,
    /// The inset's x axis (the panel's).
    pub(crate) inset_x: Option<AxisSettings>,
}

#[derive(Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct AxisSettings {
    pub(crate) label: Option<String>,
    pub(crate) log: Option<bool>,
    #[serde(default)]
    #[schemars(schema_with = "limit_schema")]
    pub(crate) from: Option<f64>,
    #[serde(default)]
    #[schemars(schema_with = "limit_schema")]
    pub(crate) to: Option<f64>,
}

fn limit_schema(generator: &mut SchemaGenerator) -> Schema {
    or_by_scale(&generator.subschema_for::<Option<f64>>())
}

#[derive(Clone, Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LayerSettings {
    pub(crate) plot: Plot,
    /// The stage to draw from.
    pub(crate) from: String,
    /// Only these kernels.
    pub(crate) kernel: Option<List<KernelName>>,
    /// Only these δ.
    pub(crate) delta: Option<List<Deviation>>,
    /// Only these ladders.
    pub(crate) rungs: Option<Sizes>,
    /// Only these values of swept keys, as in `{side: 12}`.
    #[serde(rename = "where")]
    pub(crate) conditions: Option<Conditions>,
    /// For `tau` and `prediction`: the swept key on the x axis (`rungs`, if that varies).
    pub(crate) against: Option<String>,
    /// Only these observables.
    pub(crate) observable: Option<List<String>>,
    /// In the legend, in place of the kernel's name.
    pub(crate) label: Option<String>,
    pub(crate) colour: Option<ColourName>,
    pub(crate) dash: Option<DashName>,
    /// For `tau`: a `scaling` stage, whose fits are drawn too.
    pub(crate) fit: Option<String>,
    /// For `tau`: a `predict` stage, whose times are drawn as lines.
    pub(crate) predicted: Option<String>,
    /// For `correlation` of thinned samples: an `autocorrelation` stage that has the lags before their first.
    pub(crate) short_lags: Option<String>,
    /// For `correlation` and `optimum`: count time in iterations of this many steps.
    pub(crate) steps: Option<Count<1, { limits::STEPS }>>,
}

/// What a layer shows.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Plot {
    #[default]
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
    Barrier,
}

impl Plot {
    /// The kinds of stage that it draws from.
    pub(crate) fn sources(self) -> &'static [&'static str] {
        match self {
            Self::History => &["history", "import"],
            Self::Occupancy => &["occupancy"],
            Self::Correlation => &["autocorrelation", "predict"],
            Self::Tau => &["autocorrelation"],
            Self::Optimum => &["relaxation"],
            Self::Profile | Self::ProfileError | Self::Landscape => &["profile"],
            Self::Weights | Self::Barrier | Self::Structure => &["weights"],
            Self::Averages => &["averages"],
            Self::Visits => &["sample"],
            Self::Prediction => &["predict"],
            Self::Gap => &["comparison"],
        }
    }
}

#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ColourName {
    Black,
    Grey,
    Orange,
    Sky,
    Green,
    Blue,
    Vermilion,
    Purple,
}

#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DashName {
    Solid,
    Dashed,
    Dotted,
    DashDot,
}
