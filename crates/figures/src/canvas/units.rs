//! Our lengths and colours, as plotters takes them.

use super::geometry::{PagePoint, Rect};
use crate::description::Colour;
use plotters::style::{Color, RGBColor, ShapeStyle};

/// Plotters' units in an SVG pixel. Finer ones would only lengthen the file.
pub(super) const FINE: f64 = 20.0;

pub(crate) fn fine(length: f64) -> i32 {
    (length * FINE).round() as i32
}

impl PagePoint {
    pub(crate) fn fine(self) -> (i32, i32) {
        (fine(self.x), fine(self.y))
    }
}

impl Rect {
    /// The upper left and lower right corners.
    pub(crate) fn fine(self) -> [(i32, i32); 2] {
        [(fine(self.left), fine(self.top)), (fine(self.right), fine(self.bottom))]
    }
}

pub(crate) fn fill(Colour([red, green, blue]): Colour) -> ShapeStyle {
    RGBColor(red, green, blue).filled()
}

pub(crate) fn stroke(colour: Colour, width: f64) -> ShapeStyle {
    fill(colour).color.stroke_width(fine(width).max(1) as u32)
}
