//! The key from colours to values.

use super::frame::Frame;
use super::scale::Scale;
use crate::scene::{Pen, Picture, Point, Rect, Shape};
use crate::{Axis, Colour};

const GAP: f64 = 10.0;
const WIDTH: f64 = 10.0;
const TIP: f64 = 8.0;

/// A bar to the right of `map`. An end is pointed if some values lie beyond it.
pub(super) fn draw(
    axis: &Axis,
    scale: Scale,
    values: impl Iterator<Item = f64> + Clone,
    map: Rect,
) -> Vec<Shape> {
    let mut fractions = values.map(|value| scale.fraction(value));
    let below = if fractions.clone().any(|fraction| fraction < 0.0) { TIP } else { 0.0 };
    let above = if fractions.any(|fraction| fraction > 1.0) { TIP } else { 0.0 };
    let rect = Rect::new(map.right + GAP, map.top + above, WIDTH, map.height() - above - below);
    let end = |base: f64, tip: f64| {
        [(rect.left, base), (rect.centre().x, tip), (rect.right, base)]
            .map(|(x, y)| Point::new(x, y))
            .to_vec()
    };
    let (top, bottom) = (end(rect.top, map.top), end(rect.bottom, map.bottom));
    let outline = top.iter().chain(bottom.iter().rev()).chain(&top[..1]).copied().collect();

    let mut shapes = vec![
        Shape::Area { corners: top, colour: Colour::ramp(1.0), opacity: 1.0 },
        Shape::Area { corners: bottom, colour: Colour::ramp(0.0), opacity: 1.0 },
    ];
    shapes.extend(Picture::sample(rect, |at| Some(Colour::ramp(at.y))).map(Shape::Picture));
    shapes.push(Shape::Lines(vec![outline], Pen::solid(Colour::INK, 0.9)));
    shapes.extend(
        Frame { named_rows: false, rect, x: scale, y: scale, zoom: 1.0 }.y_axis_on_right(axis),
    );
    shapes
}
