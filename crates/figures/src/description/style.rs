use super::Colour;

/// The pattern of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
    DashDot,
}

/// The symbol at a data point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Circle,
    Square,
    TriangleUp,
    TriangleDown,
    Diamond,
    Star,
    Cross,
}

/// How a series is drawn: a line, markers, or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Style {
    pub(crate) colour: Colour,
    pub(crate) line: Option<Dash>,
    pub(crate) marker: Option<Marker>,
    pub(crate) thin: bool,
    pub(crate) hollow: bool,
}

impl Style {
    /// A solid line.
    pub fn line(colour: Colour) -> Self {
        Self { colour, line: Some(Dash::Solid), marker: None, thin: false, hollow: false }
    }

    /// Markers without a line.
    pub fn points(colour: Colour, marker: Marker) -> Self {
        Self { line: None, ..Self::line(colour).marker(marker) }
    }

    /// Joins the points with a line of this pattern.
    pub fn dash(mut self, dash: Dash) -> Self {
        self.line = Some(dash);
        self
    }

    /// Puts this marker on the points.
    pub fn marker(mut self, marker: Marker) -> Self {
        self.marker = Some(marker);
        self
    }

    /// A finer line and smaller markers, for dense data and guides.
    pub fn thin(mut self) -> Self {
        self.thin = true;
        self
    }

    /// Outlines the markers, so that those beneath show through.
    pub fn hollow(mut self) -> Self {
        self.hollow = true;
        self
    }
}
