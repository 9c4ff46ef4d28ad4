use super::Style;

/// Points drawn in one style.
///
/// A point that is not finite, or not positive on a log axis, is skipped and breaks the line.
#[derive(Clone, Debug)]
#[must_use]
pub struct Series {
    pub(crate) points: Vec<(f64, f64)>,
    pub(crate) style: Style,
    pub(crate) label: String,
    bars: Vec<f64>,
    band: Vec<f64>,
}

impl Series {
    /// A series of `(x, y)` points, joined in the order given.
    pub fn new(points: impl IntoIterator<Item = (f64, f64)>, style: Style) -> Self {
        Self {
            points: points.into_iter().collect(),
            style,
            label: String::new(),
            bars: Vec::new(),
            band: Vec::new(),
        }
    }

    /// Names the series in the legend. Equal labels appear once, in the style of the first.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.label = text.into();
        self
    }

    /// Draws bars over y ± error. A point whose error is missing or not finite has none.
    pub fn bars(mut self, errors: impl IntoIterator<Item = f64>) -> Self {
        self.bars = errors.into_iter().take(self.points.len()).collect();
        self
    }

    /// Shades y ± error, under all lines. A missing or non-finite error breaks the band.
    pub fn band(mut self, errors: impl IntoIterator<Item = f64>) -> Self {
        self.band = errors.into_iter().take(self.points.len()).collect();
        self
    }

    pub(crate) fn bar_at(&self, index: usize) -> Option<f64> {
        error_at(&self.bars, index)
    }

    pub(crate) fn band_at(&self, index: usize) -> Option<f64> {
        error_at(&self.band, index)
    }
}

fn error_at(errors: &[f64], index: usize) -> Option<f64> {
    errors.get(index).map(|error| error.abs()).filter(|error| error.is_finite())
}
