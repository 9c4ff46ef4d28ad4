//! What a layer of curves adds to its panel.

use ladderlift_figures::{Axis, Colour, Dash, Series, Style};

use crate::plots::settings::AxisSettings;

/// An axis as a plot would have it, unless the panel says otherwise.
pub(crate) struct AxisDefaults {
    pub(crate) label: String,
    pub(crate) log: bool,
    pub(crate) from: Option<f64>,
    pub(crate) to: Option<f64>,
}

impl AxisDefaults {
    pub(crate) fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, from: None, to: None }
    }

    pub(crate) fn log(self) -> Self {
        Self { log: true, ..self }
    }

    pub(crate) fn starting_at_zero(self) -> Self {
        Self { from: Some(0.0), ..self }
    }
}

/// What a layer adds to its panel.
pub(crate) struct Drawing {
    pub(crate) x: AxisDefaults,
    pub(crate) y: AxisDefaults,
    pub(crate) series: Vec<Series>,
    pub(crate) keys: Vec<(String, Style)>,
    /// Further axes under the first.
    pub(crate) strips: Vec<(AxisDefaults, Vec<Series>)>,
    /// Whether any of it is unreliable.
    pub(crate) doubtful: bool,
    /// Whether hollow markers show where.
    pub(crate) hollow: bool,
}

impl Drawing {
    pub(crate) fn new(x: AxisDefaults, y: AxisDefaults) -> Self {
        let (series, keys, strips) = Default::default();
        Self { x, y, series, keys, strips, doubtful: false, hollow: false }
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.series.extend(other.series);
        self.keys.extend(other.keys);
        self.strips.extend(other.strips);
        self.doubtful |= other.doubtful;
        self.hollow |= other.hollow;
    }

    /// A curve in a band of one error.
    pub(crate) fn band(&mut self, points: &[PlottedValue], style: Style, label: String) {
        let errors = points.iter().map(|point| point.error);
        self.series.push(line_through(points, style).band(errors).label(label));
        self.doubtful |= points.iter().any(|point| !point.reliable);
    }

    /// Markers with error bars, which are hollow where a point is unreliable.
    pub(crate) fn mark(
        &mut self,
        points: impl IntoIterator<Item = PlottedValue>,
        style: Style,
        label: &str,
    ) {
        let (sound, unsound): (Vec<PlottedValue>, Vec<PlottedValue>) =
            points.into_iter().partition(|point| point.reliable);
        self.hollow |= unsound.iter().any(|point| point.y.is_finite());
        self.doubtful |= self.hollow;
        for (points, style) in [(sound, style), (unsound, style.hollow())] {
            let errors = points.iter().map(|point| point.error);
            let series = line_through(&points, style).bars(errors).label(label);
            self.series.extend((!points.is_empty()).then_some(series));
        }
    }
}

/// An estimate at its place on the x axis.
#[derive(Clone, Copy)]
pub(crate) struct PlottedValue {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) error: f64,
    pub(crate) reliable: bool,
}

impl PlottedValue {
    pub(crate) fn new(x: f64, y: f64, error: f64, reliable: bool) -> Self {
        Self { x, y, error, reliable }
    }
}

/// The share of its `rows` that one of so many `cases` marks, so that they do not hide each other.
/// They take turns only if that leaves each enough for a curve.
pub(crate) fn in_turns<R>(rows: Vec<R>, index: usize, cases: usize) -> impl Iterator<Item = R> {
    let turns = if rows.len() >= 8 * cases { cases } else { 1 };
    rows.into_iter().skip(index % turns).step_by(turns)
}

/// The style of a line that is there to compare with.
pub(crate) fn guide() -> Style {
    Style::line(Colour::BLACK).dash(Dash::Dashed).thin()
}

/// The line through these `points`.
pub(crate) fn line_through(points: &[PlottedValue], style: Style) -> Series {
    Series::new(points.iter().map(|point| (point.x, point.y)), style)
}

impl AxisSettings {
    pub(crate) fn axis(&self, defaults: &AxisDefaults) -> Axis {
        let log = self.log.unwrap_or(defaults.log);
        let mut axis = Axis::new(self.label.as_ref().unwrap_or(&defaults.label));
        if log {
            axis = axis.log();
        }
        if let Some(from) = self.from.or(defaults.from.filter(|&from| !log || from > 0.0)) {
            axis = axis.from(from);
        }
        if let Some(to) = self.to.or(defaults.to) {
            axis = axis.to(to);
        }
        axis
    }
}
