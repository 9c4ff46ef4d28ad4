//! The pens and marker outlines of a style.

use crate::scene::{Outline, Pen, Point, Shape};
use crate::{Dash, Marker, Style};
use std::f64::consts::TAU;

pub(super) fn pen(style: Style, dash: Dash, zoom: f64) -> Pen {
    Pen {
        colour: style.colour,
        width: zoom * if style.thin { 0.65 } else { 1.4 },
        dashes: match dash {
            Dash::Solid => &[],
            Dash::Dashed => &[5.0, 2.5],
            Dash::Dotted => &[1.3, 1.9],
            Dash::DashDot => &[6.0, 2.0, 1.3, 2.0],
        },
    }
}

pub(super) fn markers(style: Style, marker: Marker, centres: Vec<Point>, zoom: f64) -> Shape {
    let zoom = zoom * if style.thin { 0.65 } else { 1.0 };
    let radius = zoom * if style.hollow { 2.9 } else { 2.4 };
    // Radii are set by eye, for equal weight on the page.
    let polygon = |corners: usize, turn: f64, radii: &[f64]| {
        let corner = |index: usize| {
            let (sin, cos) = libm::sincos(TAU * (index as f64 / corners as f64 + turn));
            let reach = radius * radii[index % radii.len()];
            Point::new(reach * sin, -reach * cos)
        };
        Outline::Polygon((0..corners).map(corner).collect())
    };
    let outline = match marker {
        Marker::Circle => Outline::Circle(radius),
        Marker::Square => polygon(4, 0.125, &[1.27]),
        Marker::TriangleUp => polygon(3, 0.0, &[1.3]),
        Marker::TriangleDown => polygon(3, 0.5, &[1.3]),
        Marker::Diamond => polygon(4, 0.0, &[1.25]),
        Marker::Star => polygon(10, 0.0, &[1.45, 0.6]),
        Marker::Cross => polygon(8, 0.125, &[1.35, 0.08]),
    };
    Shape::Stamps {
        outline,
        centres,
        pen: Pen::solid(style.colour, 0.9 * zoom),
        filled: !style.hollow,
    }
}
