//! The keys of a `figure` stage.

use ladderlift_stages::stage::{Conditions, Deviation, KernelName, Sizes};
use ladderlift_stages::yaml::{Count, List, or_by_scale};
use ladderlift_userdata::limits;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

/// Draws a figure from the tables of other stages, as SVG, PNG and PDF.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct FigureSettings {
    /// The title. In titles and labels, `_{…}` is a subscript and `^{…}` a superscript.
    #[serde(default)]
    pub(crate) title: String,
    /// A short text under the panels, in the picture itself.
    #[serde(default)]
    pub(crate) note: String,
    /// Plain text under the figure, in the report.
    pub(crate) caption: Option<String>,
    /// The number of panels in a row. Default: up to 3.
    pub(crate) columns: Option<Count<1, 6>>,
    /// The panels, which are lettered from (a).
    pub(crate) panels: List<PanelSettings>,
}

/// One panel of a figure.
#[derive(Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct PanelSettings {
    /// The title above the panel.
    #[serde(default)]
    pub(crate) title: String,
    /// The layers to draw. The first gives the axes.
    #[schemars(with = "List<LayerSettings>")]
    pub(crate) draw: Vec<LayerSettings>,
    /// The horizontal axis.
    #[serde(default)]
    pub(crate) x: AxisSettings,
    /// The vertical axis.
    #[serde(default)]
    pub(crate) y: AxisSettings,
    /// The colour bar of a landscape.
    pub(crate) colour: Option<AxisSettings>,
    /// Adds a small copy of the panel, with this vertical axis.
    pub(crate) inset: Option<AxisSettings>,
    /// The horizontal axis of the `inset`. Default: the panel's.
    pub(crate) inset_x: Option<AxisSettings>,
}

/// An axis. What is left out is chosen to suit the plot.
#[derive(Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct AxisSettings {
    /// The label.
    pub(crate) label: Option<String>,
    /// Whether the scale is logarithmic.
    pub(crate) log: Option<bool>,
    /// The lower end.
    #[serde(default)]
    #[schemars(schema_with = "limit_schema")]
    pub(crate) from: Option<f64>,
    /// The upper end.
    #[serde(default)]
    #[schemars(schema_with = "limit_schema")]
    pub(crate) to: Option<f64>,
}

fn limit_schema(generator: &mut SchemaGenerator) -> Schema {
    or_by_scale(&generator.subschema_for::<Option<f64>>())
}

/// One layer of a panel: a kind of plot, and the rows to draw.
#[derive(Clone, Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LayerSettings {
    /// What to draw.
    pub(crate) plot: PlotKind,
    /// The stage to draw from.
    pub(crate) from: String,
    /// Draws only these kernels. Default: all.
    pub(crate) kernel: Option<List<KernelName>>,
    /// Draws only these δ. Default: all.
    pub(crate) delta: Option<List<Deviation>>,
    /// Draws only the ladders with these numbers of rungs. Default: all.
    pub(crate) rungs: Option<Sizes>,
    /// Draws only these values of swept keys, as in `{side: 12}`. Default: all.
    #[serde(rename = "where")]
    pub(crate) conditions: Option<Conditions>,
    /// For `tau` and `prediction`, the swept key on the horizontal axis. Default: `rungs` if that
    /// varies, and else the one key that does.
    pub(crate) against: Option<String>,
    /// Draws only these observables. Default: all.
    pub(crate) observable: Option<List<String>>,
    /// The layer's name in the legend. Default: the kernel's.
    pub(crate) label: Option<String>,
    /// The colour. Default: the kernel's.
    pub(crate) colour: Option<ColourName>,
    /// The style of the line.
    pub(crate) dash: Option<DashName>,
    /// For `tau`, a `scaling` stage whose fits are drawn too.
    pub(crate) fit: Option<String>,
    /// For `tau`, a `predict` stage whose times are drawn as lines.
    pub(crate) predicted: Option<String>,
    /// For `correlation` of thinned samples, an `autocorrelation` stage that has the lags before
    /// their first.
    pub(crate) short_lags: Option<String>,
    /// For `correlation` and `optimum`, counts time in iterations of this many steps.
    pub(crate) steps: Option<Count<1, { limits::STEPS }>>,
}

/// What a layer shows.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum PlotKind {
    /// The values of one chain against time, from a `history` or an `import` stage.
    #[default]
    History,
    /// The share of time on each rung, from an `occupancy` stage.
    Occupancy,
    /// C(t), from an `autocorrelation` or a `predict` stage.
    Correlation,
    /// C(t) if the rung changed infinitely fast, from a `relaxation` stage.
    Optimum,
    /// τ against the number of rungs or another swept key, from an `autocorrelation` stage.
    Tau,
    /// The free energy along one coordinate, from a `profile` stage. A molecule's is in kcal/mol.
    Profile,
    /// The standard error of that free energy.
    ProfileError,
    /// The weights against β, from a `weights` stage.
    Weights,
    /// Averages against β, from an `averages` stage.
    Averages,
    /// The molecule of a `weights` stage, with the angles in `observable` marked.
    Structure,
    /// The free energy over two coordinates, from a `profile` stage.
    Landscape,
    /// The visits to each rung, from a `sample` stage.
    Visits,
    /// The predicted τ, from a `predict` stage.
    Prediction,
    /// The predicted gain against the hottest rung, from a `predict` stage with `observables`.
    Gain,
    /// The measured τ over the predicted one, from a `comparison` stage.
    Gap,
    /// The local barrier, from a `weights` stage with a tuned ladder.
    Barrier,
    /// How often an observable crosses between its slow states on each rung.
    Crossings,
}

impl PlotKind {
    /// The kinds of stage that it draws from.
    pub(crate) fn sources(self) -> &'static [&'static str] {
        match self {
            Self::History => &["history", "import"],
            Self::Occupancy => &["occupancy"],
            Self::Correlation => &["autocorrelation", "predict"],
            Self::Tau | Self::Crossings => &["autocorrelation"],
            Self::Optimum => &["relaxation"],
            Self::Profile | Self::ProfileError | Self::Landscape => &["profile"],
            Self::Weights | Self::Barrier | Self::Structure => &["weights"],
            Self::Averages => &["averages"],
            Self::Visits => &["sample"],
            Self::Prediction | Self::Gain => &["predict"],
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
