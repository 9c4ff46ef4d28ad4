//! Turns series into shapes, thinned and clipped to their frame.

use super::frame::Frame;
use super::{ink, thinning};
use crate::scene::{Pen, Point, Rect, Shape};
use crate::{Marker, Series};

const BAND_OPACITY: f64 = 0.22;
/// With more markers than this in a series, they shrink.
const UNCROWDED_MARKERS: usize = 64;

/// Empty if nothing is in view.
pub(super) fn draw(all: &[Series], frame: &Frame) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = all.iter().flat_map(|series| band(series, frame)).collect();
    for series in all {
        shapes.extend(line(series, frame));
        shapes.extend(bars(series, frame));
        shapes.extend(markers(series, frame));
    }
    shapes.retain(|shape| match shape {
        Shape::Lines(lines, _) => !lines.is_empty(),
        Shape::Area { corners, .. } => corners.len() > 2,
        Shape::Stamps { centres, .. } => !centres.is_empty(),
        _ => true,
    });
    shapes
}

/// A hair larger than the frame, so that data on its edge survive rounding.
fn window(frame: &Frame) -> Rect {
    frame.rect.grown(1e-3)
}

/// The unbroken runs of drawable points, each point made into a `T` with the help of its index.
fn runs<T>(
    series: &Series,
    frame: &Frame,
    make: impl Fn(usize, f64, f64) -> Option<T>,
) -> Vec<Vec<T>> {
    let mut runs = Vec::new();
    let mut run = Vec::new();
    for (index, &(x, y)) in series.points.iter().enumerate() {
        match frame.can_show((x, y)).then(|| make(index, x, y)).flatten() {
            Some(item) => run.push(item),
            None if run.is_empty() => {}
            None => runs.push(std::mem::take(&mut run)),
        }
    }
    runs.extend((!run.is_empty()).then_some(run));
    runs
}

fn line(series: &Series, frame: &Frame) -> Vec<Shape> {
    let Some(dash) = series.style.line else {
        return Vec::new();
    };
    let (mut pieces, mut dots) = (Vec::new(), Vec::new());
    for run in runs(series, frame, |_, x, y| Some(frame.locate(x, y))) {
        match thinning::line(&run)[..] {
            [alone] => dots.push(alone),
            ref points => pieces.extend(window(frame).clip_line(points)),
        }
    }
    // A point without neighbours has no line to show it.
    dots.retain(|&dot| series.style.marker.is_none() && window(frame).contains(dot));
    thinning::scatter(&mut dots, 1.0, |&dot| dot);
    let dot_zoom = if series.points.len() == 1 { 0.8 } else { 0.3 };
    vec![
        Shape::Lines(pieces, ink::pen(series.style, dash, frame.zoom)),
        ink::markers(series.style, Marker::Circle, dots, dot_zoom * frame.zoom),
    ]
}

fn markers(series: &Series, frame: &Frame) -> Option<Shape> {
    let marker = series.style.marker?;
    let mut centres = runs(series, frame, |_, x, y| Some(frame.locate(x, y))).concat();
    centres.retain(|&centre| window(frame).contains(centre));
    let crowding = if centres.len() > UNCROWDED_MARKERS { 0.55 } else { 1.0 };
    let side = if centres.len() > 2000 { 2.0 } else { 0.5 };
    thinning::scatter(&mut centres, side, |&centre| centre);
    Some(ink::markers(series.style, marker, centres, crowding * frame.zoom))
}

fn bars(series: &Series, frame: &Frame) -> Option<Shape> {
    let mut spans = runs(series, frame, |index, x, y| {
        let error = series.bar_at(index).filter(|&error| error > 0.0)?;
        Some([frame.locate(x, y - error), frame.locate(x, y + error)])
    })
    .concat();
    if spans.is_empty() {
        return None;
    }
    let cap = if spans.len() > UNCROWDED_MARKERS { 0.0 } else { 2.2 * frame.zoom };
    if spans.len() > 2000 {
        thinning::scatter(&mut spans, 2.0, |span| span[1]);
    }
    let mut lines = Vec::new();
    for span in spans {
        lines.extend(window(frame).clip_line(&span));
        // A bar that leaves the frame has no cap there, which shows that it goes on.
        for end in span.into_iter().filter(|&end| cap > 0.0 && window(frame).contains(end)) {
            lines.extend(
                window(frame)
                    .clip_line(&[Point::new(end.x - cap, end.y), Point::new(end.x + cap, end.y)]),
            );
        }
    }
    Some(Shape::Lines(lines, Pen::solid(series.style.colour, 0.8 * frame.zoom)))
}

fn band(series: &Series, frame: &Frame) -> Vec<Shape> {
    // On a log axis the band goes on where its centre is not positive, since its top may be.
    let mut any_sign = *frame;
    any_sign.y.log = false;
    let edges = runs(series, &any_sign, |index, x, y| {
        let error = series.band_at(index)?;
        Some((frame.locate(x, y - error), frame.locate(x, y + error)))
    });
    let area = |run: Vec<(Point, Point)>| {
        let (lower, upper): (Vec<Point>, Vec<Point>) = run.into_iter().unzip();
        let mut corners = thinning::envelope(&upper, f64::min);
        corners.extend(thinning::envelope(&lower, f64::max).into_iter().rev());
        Shape::Area {
            corners: window(frame).clip_polygon(corners),
            colour: series.style.colour,
            opacity: BAND_OPACITY,
        }
    };
    edges.into_iter().map(area).collect()
}
