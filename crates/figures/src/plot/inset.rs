//! The top strip's series again, small, on other axes.

use super::frame::Frame;
use super::scale::Scale;
use super::trace::Trace;
use super::{axes, series};
use crate::canvas::{Area, Drawn, Rect, part};
use crate::description::{Axis, Series};
use plotters::style::{Color, WHITE};

const ZOOM: f64 = 0.76;

/// Fills `rect` with the inset and its labels.
pub(super) fn draw(area: &Area, x: &Axis, y: &Axis, series: &[Series], rect: Rect) -> Drawn {
    let mut frame = Frame {
        rect: Rect { top: rect.top + 2.0, right: rect.right - 5.0, ..rect },
        x: Scale::for_x(x, std::iter::once((y, series))),
        y: Scale::for_y(x, y, series),
        zoom: ZOOM,
    };
    // The height decides the y ticks, and so how wide their labels are.
    let margins = |frame: &Frame| axes::margins(frame, &frame.x_ruler(x), &frame.y_ruler(y));
    frame.rect.bottom -= margins(&frame).1.min(rect.height() / 2.0);
    frame.rect.left += margins(&frame).0;

    let (x, y) = (frame.x_ruler(x), frame.y_ruler(y));
    part(area, rect).fill(&WHITE.mix(0.9))?;
    series::draw(area, &frame, &Trace::all(series, &frame))?;
    axes::inward_ticks(area, &frame, &x, &y)?;
    axes::bottom_labels(area, &frame, &x)?;
    axes::left_labels(area, &frame, &y, y.label_width())
}
