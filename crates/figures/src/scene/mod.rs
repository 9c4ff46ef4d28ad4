//! A list of shapes that knows nothing of plots. Both formats are written from it, so they agree.
//!
//! Lengths are in SVG pixels, and y points down.

mod font;
mod geometry;
mod markup;
mod picture;
pub(crate) mod raster;
pub(crate) mod svg;
mod text;

use crate::Colour;
pub(crate) use geometry::{Point, Rect};
pub(crate) use picture::Picture;
pub(crate) use text::Text;

pub(crate) struct Scene {
    pub(crate) title: Text,
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// From back to front.
    pub(crate) shapes: Vec<Shape>,
}

pub(crate) enum Shape {
    /// Open polylines.
    Lines(Vec<Vec<Point>>, Pen),
    /// A filled polygon.
    Area { corners: Vec<Point>, colour: Colour, opacity: f64 },
    /// One outline at many places.
    Stamps { outline: Outline, centres: Vec<Point>, pen: Pen, filled: bool },
    /// Text from the start of its baseline, running rightward or upward.
    Text { text: Text, start: Point, upward: bool },
    /// Pixels that fill a rectangle.
    Picture(Picture),
    /// Shapes moved by an offset.
    Group(Point, Vec<Shape>),
}

/// A closed figure about the origin.
pub(crate) enum Outline {
    Circle(f64),
    Polygon(Vec<Point>),
}

/// Strokes have round joins and flat ends.
#[derive(Clone, Copy)]
pub(crate) struct Pen {
    pub(crate) colour: Colour,
    pub(crate) width: f64,
    /// Lengths of dash and gap in turn; empty for a solid line.
    pub(crate) dashes: &'static [f32],
}

impl Pen {
    pub(crate) const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: &[] }
    }
}

impl Shape {
    /// Whether the shape would be hidden, at least in part, by something drawn over `rect`.
    /// Markers and lines count by their centres, and text does not count.
    pub(crate) fn meets(&self, rect: Rect) -> bool {
        let crosses = |from, to| rect.clip_segment(from, to).is_some();
        match self {
            Self::Lines(lines, _) => {
                lines.iter().flat_map(|line| line.windows(2)).any(|ends| crosses(ends[0], ends[1]))
            }
            Self::Area { corners, .. } => {
                geometry::edges(corners).any(|(from, to)| crosses(from, to))
                    || geometry::encloses(corners, rect.centre())
            }
            Self::Stamps { centres, .. } => centres.iter().any(|&centre| rect.contains(centre)),
            Self::Text { .. } => false,
            Self::Picture(picture) => picture.rect.overlaps(rect),
            Self::Group(offset, shapes) => {
                let rect = Rect::new(
                    rect.left - offset.x,
                    rect.top - offset.y,
                    rect.width(),
                    rect.height(),
                );
                shapes.iter().any(|shape| shape.meets(rect))
            }
        }
    }
}
