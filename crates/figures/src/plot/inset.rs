//! The top strip's series again, small, on other axes.

use super::frame::Frame;
use super::scale::Scale;
use super::trace;
use crate::scene::{Rect, Shape};
use crate::{Axis, Colour, Series};

const ZOOM: f64 = 0.76;

/// Fills `rect` with the inset and its labels.
pub(super) fn draw(x: &Axis, y: &Axis, series: &[Series], rect: Rect) -> Vec<Shape> {
    let mut frame = Frame {
        named_rows: false,
        rect: Rect { top: rect.top + 2.0, right: rect.right - 5.0, ..rect },
        x: Scale::for_x(x, std::iter::once((y, series))),
        y: Scale::for_y(x, y, series),
        zoom: ZOOM,
    };
    // The height decides the y ticks, and so how wide their labels are.
    frame.rect.bottom -= frame.margins(x, y).1.min(rect.height() / 2.0);
    frame.rect.left += frame.margins(x, y).0;

    let mut shapes =
        vec![Shape::Area { corners: rect.outline(), colour: Colour::WHITE, opacity: 0.9 }];
    shapes.extend(trace::draw(series, &frame));
    shapes.extend(frame.border());
    shapes.extend(frame.x_labels(x));
    shapes.extend(frame.y_labels(y, frame.y_tick_label_width()));
    shapes
}
