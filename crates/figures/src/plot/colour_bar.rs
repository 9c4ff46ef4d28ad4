//! The key from colours to values.

use super::axes;
use super::frame::Frame;
use super::grid::{self, SHADES};
use super::scale::Scale;
use crate::canvas::{Area, Drawn, PagePoint, Rect, fill, stroke};
use crate::description::{Axis, Colour};
use plotters::prelude::*;

const GAP: f64 = 10.0;
const WIDTH: f64 = 10.0;
const TIP: f64 = 8.0;

/// A bar to the right of `map`. An end is pointed if some values lie beyond it.
pub(super) fn draw(
    area: &Area,
    axis: &Axis,
    scale: Scale,
    values: impl Iterator<Item = f64> + Clone,
    map: Rect,
) -> Drawn {
    let mut fractions = values.map(|value| scale.fraction(value));
    let below = if fractions.clone().any(|fraction| fraction < 0.0) { TIP } else { 0.0 };
    let above = if fractions.any(|fraction| fraction > 1.0) { TIP } else { 0.0 };
    let rect = Rect::new(map.right + GAP, map.top + above, WIDTH, map.height() - above - below);
    let end = |base: f64, tip: f64| {
        [(rect.left, base), (rect.centre().x, tip), (rect.right, base)]
            .map(|(x, y)| PagePoint::new(x, y).fine())
    };
    let (top, bottom) = (end(rect.top, map.top), end(rect.bottom, map.bottom));
    let outline = Vec::from_iter(top.into_iter().chain(bottom.into_iter().rev()).chain([top[0]]));

    let frame = Frame { rect, x: scale, y: scale, zoom: 1.0 };
    area.draw(&Polygon::new(top, fill(Colour::ramp(1.0))))?;
    area.draw(&Polygon::new(bottom, fill(Colour::ramp(0.0))))?;
    let step = |up: f64| Some((up * (SHADES + 1.0)) as usize);
    grid::draw(area, rect, |_| Some(0), step, |_, row| Some(row as f64 / SHADES))?;
    area.draw(&PathElement::new(outline, stroke(Colour::INK, 0.9)))?;
    let ruler = frame.y_ruler(axis);
    axes::outward_ticks(area, &frame, [&ruler, &ruler], &[LabelAreaPosition::Right])?;
    axes::right_labels(area, &frame, &ruler)
}
