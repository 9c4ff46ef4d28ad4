use super::Axis;

/// One lettered cell of a figure: values on a grid, shown as colours beside a colour bar.
#[derive(Clone, Debug)]
pub struct HeatMap {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// The colour bar. Values beyond its range take the colour of the nearer end.
    pub colour: Axis,
    /// The cells divide the span between the outer edges equally.
    pub x_edges: (f64, f64),
    pub y_edges: (f64, f64),
    /// `rows[j][i]` is the `j`th cell up and the `i`th across. A missing or non-finite one is blank.
    pub rows: Vec<Vec<f64>>,
    /// The values along which lines are drawn.
    pub contours: Vec<f64>,
}
