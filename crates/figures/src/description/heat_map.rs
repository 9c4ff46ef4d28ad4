use super::Axis;

/// One lettered cell of a figure: values on a grid, shown as colours beside a colour bar.
#[derive(Clone, Debug)]
#[must_use]
pub struct HeatMap {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) colour: Axis,
    pub(crate) x_edges: (f64, f64),
    pub(crate) y_edges: (f64, f64),
    pub(crate) rows: Vec<Vec<f64>>,
}

impl HeatMap {
    /// Empty axes. `colour` labels the colour bar and sets its range, beyond which values take
    /// the colour of the nearer end.
    pub fn new(x: Axis, y: Axis, colour: Axis) -> Self {
        let (x_edges, y_edges) = ((f64::NAN, f64::NAN), (f64::NAN, f64::NAN));
        Self { title: String::new(), x, y, colour, x_edges, y_edges, rows: Vec::new() }
    }

    /// Sets the text beside the panel's letter.
    pub fn title(mut self, text: impl Into<String>) -> Self {
        self.title = text.into();
        self
    }

    /// Sets the grid, whose cells divide the span between its outer edges equally. `rows[j][i]` is
    /// the `j`th cell up and the `i`th across. A missing or non-finite cell is left blank.
    pub fn cells(mut self, x_edges: (f64, f64), y_edges: (f64, f64), rows: Vec<Vec<f64>>) -> Self {
        (self.x_edges, self.y_edges, self.rows) = (x_edges, y_edges, rows);
        self
    }
}
