use super::{Axis, Series, Style};

/// One lettered cell of a figure: series on a pair of axes.
///
/// The legend goes where it covers no data: in a free spot, in room made by raising an unset top
/// end of the y axis, or else above the axes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Panel {
    pub(crate) title: String,
    pub(crate) x: Axis,
    /// There is at least one strip. They run from the top down.
    pub(crate) strips: Vec<Strip>,
    pub(crate) one_scale: bool,
    pub(crate) inset: Option<(Axis, Axis)>,
    pub(crate) keys: Vec<(String, Style)>,
}

/// Series that share a y axis.
#[derive(Clone, Debug)]
pub(crate) struct Strip {
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
}

impl Panel {
    /// Empty axes, which say "no data" until they have some.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            title: String::new(),
            x,
            strips: vec![Strip { y, series: Vec::new() }],
            one_scale: false,
            inset: None,
            keys: Vec::new(),
        }
    }

    /// Sets the text beside the panel's letter.
    pub fn title(mut self, text: impl Into<String>) -> Self {
        self.title = text.into();
        self
    }

    /// Draws a series over the earlier ones, in the top strip.
    pub fn series(mut self, series: Series) -> Self {
        self.strips[0].series.push(series);
        self
    }

    /// Adds a strip underneath, sharing the x axis. A cell has room for three strips in all.
    pub fn below(mut self, y: Axis, series: Vec<Series>) -> Self {
        self.strips.push(Strip { y, series });
        self
    }

    /// Fits each strip's y axis to the data of all the strips, so that they can be compared.
    pub fn one_scale(mut self) -> Self {
        self.one_scale = true;
        self
    }

    /// Draws the top strip's series again, small, on these axes. The inset goes in the upper
    /// right, unless it would hide data there and another corner is free.
    pub fn inset(mut self, x: Axis, y: Axis) -> Self {
        self.inset = Some((x, y));
        self
    }

    /// Adds a legend entry without data, after those of the series.
    pub fn key(mut self, label: impl Into<String>, style: Style) -> Self {
        self.keys.push((label.into(), style));
        self
    }
}
