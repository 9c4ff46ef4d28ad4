//! The pens and markers of a style.

use crate::canvas::{PagePoint, Svg, fill, fine, stroke};
use crate::description::{Dash, Marker, Style};
use plotters::prelude::*;
use std::f64::consts::TAU;

pub(super) fn pen(style: Style, zoom: f64) -> ShapeStyle {
    stroke(style.colour, zoom * if style.thin { 0.65 } else { 1.4 })
}

pub(super) fn dashes(style: Style) -> &'static [f64] {
    match style.line {
        None | Some(Dash::Solid) => &[],
        Some(Dash::Dashed) => &[5.0, 2.5],
        Some(Dash::Dotted) => &[1.3, 1.9],
        Some(Dash::DashDot) => &[6.0, 2.0, 1.3, 2.0],
    }
}

pub(super) fn marker<C: Clone + 'static>(
    centre: C,
    style: Style,
    marker: Marker,
    zoom: f64,
) -> DynElement<'static, Svg, C> {
    let zoom = zoom * if style.thin { 0.65 } else { 1.0 };
    let hollow = style.hollow || marker == Marker::Cross;
    let paint = if hollow { stroke(style.colour, 0.9 * zoom) } else { fill(style.colour) };
    let (centre, radius) = (EmptyElement::at(centre), 2.9 * zoom);
    // Radii are set by eye, for equal weight on the page.
    let (corners, turn, radii): (usize, f64, &[f64]) = match marker {
        Marker::Circle => return (centre + Circle::new((0, 0), fine(radius), paint)).into_dyn(),
        Marker::Square => (4, 0.125, &[1.27]),
        Marker::TriangleUp => (3, 0.0, &[1.35]),
        Marker::TriangleDown => (3, 0.5, &[1.35]),
        Marker::Diamond => (4, 0.0, &[1.25]),
        Marker::Star => (10, 0.0, &[1.5, 0.66]),
        Marker::Cross => (8, 0.125, &[1.15, 0.07]),
    };
    let corner = |index: usize| {
        let (sin, cos) = libm::sincos(TAU * (index as f64 / corners as f64 + turn));
        let reach = radius * radii[index % radii.len()];
        PagePoint::new(reach * sin, -reach * cos).fine()
    };
    let outline = (0..corners).map(corner);
    if hollow {
        (centre + PathElement::new(Vec::from_iter(outline.chain([corner(0)])), paint)).into_dyn()
    } else {
        (centre + Polygon::new(Vec::from_iter(outline), paint)).into_dyn()
    }
}
