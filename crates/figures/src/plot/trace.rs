//! What is in view of a series, thinned and clipped.
//!
//! Plotters would move a point that lies outside onto the frame, and so bend the line to it.

use super::frame::Frame;
use super::thinning;
use crate::canvas::{PagePoint, Rect, edges, encloses};
use crate::description::{Series, Style};

/// With more markers than this in a series, they shrink, and bars lose their caps.
const UNCROWDED: usize = 64;

pub(super) struct Trace {
    pub(super) style: Style,
    pub(super) bands: Vec<Vec<PagePoint>>,
    pub(super) lines: Vec<Vec<PagePoint>>,
    /// Error bars that are wholly in view, from bottom to top.
    pub(super) bars: Vec<[PagePoint; 2]>,
    /// What is in view of the other bars and their caps.
    pub(super) cut_bars: Vec<Vec<PagePoint>>,
    pub(super) cap_width: f64,
    /// The markers, or else the points that have no neighbour, and so no line to show them.
    pub(super) points: Vec<PagePoint>,
    pub(super) point_zoom: f64,
}

impl Trace {
    /// Series with nothing in view are left out.
    pub(super) fn all(series: &[Series], frame: &Frame) -> Vec<Self> {
        let traces = series.iter().map(|series| Self::new(series, frame));
        traces.filter(|trace| trace.meets(frame.rect.grown(1.0))).collect()
    }

    /// Whether something drawn over `rect` would hide a part. Markers count by their centres.
    pub(super) fn meets(&self, rect: Rect) -> bool {
        let crosses = |(from, to)| rect.clip_segment(from, to).is_some();
        let hides = |band: &Vec<_>| edges(band).any(crosses) || encloses(band, rect.centre());
        let mut segments = self.lines.iter().chain(&self.cut_bars).flat_map(|line| line.windows(2));
        segments.any(|ends| crosses((ends[0], ends[1])))
            || self.bars.iter().any(|&bar| crosses(bar.into()))
            || self.points.iter().any(|&point| rect.contains(point))
            || self.bands.iter().any(hides)
    }

    fn new(series: &Series, frame: &Frame) -> Self {
        // The window is a hair larger than the frame, so that data on its edge survive rounding.
        let window = frame.rect.grown(1e-3);
        let located = runs(series, frame, |_, x, y| Some(frame.locate(x, y)));
        let (mut lines, mut points) = (Vec::new(), Vec::new());
        for run in located.iter().filter(|_| series.style.line.is_some()) {
            match thinning::line(run)[..] {
                [alone] => points.push(alone),
                ref line => lines.extend(window.clip_line(line)),
            }
        }
        if series.style.marker.is_some() {
            points = located.concat();
        }
        points.retain(|&point| window.contains(point));
        let (point_zoom, spacing) = match (series.style.marker, points.len()) {
            (None, _) => (if series.points.len() == 1 { 0.8 } else { 0.3 }, 1.0),
            (_, ..=UNCROWDED) => (1.0, 0.5),
            (_, count) => (0.55, if count > 2000 { 2.0 } else { 0.5 }),
        };
        thinning::scatter(&mut points, spacing, |&point| point);

        let mut spans = spans(series, frame);
        let cap_width = if spans.len() > UNCROWDED { 0.0 } else { 4.4 * frame.zoom };
        if spans.len() > 2000 {
            thinning::scatter(&mut spans, 2.0, |span| span[1]);
        }
        let cap = |end: PagePoint| {
            [-0.5, 0.5].map(|side| PagePoint::new(end.x + side * cap_width, end.y))
        };
        let (bars, cut): (Vec<_>, Vec<_>) = spans
            .into_iter()
            .partition(|span| span.iter().flat_map(|&end| cap(end)).all(|at| window.contains(at)));
        // A bar that leaves the frame has no cap there, which shows that it goes on.
        let strokes = cut.into_iter().flat_map(|span| [span, cap(span[0]), cap(span[1])]);
        let cut_bars = strokes.flat_map(|stroke| window.clip_line(&stroke)).collect();

        let bands = bands(series, frame).map(|corners| window.clip_polygon(corners));
        let bands = bands.filter(|corners| corners.len() > 2).collect();
        Self { style: series.style, bands, lines, bars, cut_bars, cap_width, points, point_zoom }
    }
}

/// The unbroken runs of drawable points, each point made into a `T` with the help of its index.
fn runs<T: Copy>(
    series: &Series,
    frame: &Frame,
    make: impl Fn(usize, f64, f64) -> Option<T>,
) -> Vec<Vec<T>> {
    let item = |(index, &(x, y))| make(index, x, y).filter(|_| frame.can_show((x, y)));
    let items = Vec::from_iter(series.points.iter().enumerate().map(item));
    let runs = items.split(Option::is_none).filter(|run| !run.is_empty());
    runs.map(|run| run.iter().flatten().copied().collect()).collect()
}

fn spans(series: &Series, frame: &Frame) -> Vec<[PagePoint; 2]> {
    let span = |index, x, y: f64| {
        let error = series.bar_at(index).filter(|&error| error > 0.0)?;
        Some([frame.locate(x, y - error), frame.locate(x, y + error)])
    };
    runs(series, frame, span).concat()
}

fn bands(series: &Series, frame: &Frame) -> impl Iterator<Item = Vec<PagePoint>> {
    // On a log axis the band goes on where its centre is not positive, since its top may be.
    let mut any_sign = *frame;
    any_sign.y.log = false;
    let edges = runs(series, &any_sign, |index, x, y| {
        let error = series.band_at(index)?;
        Some((frame.locate(x, y - error), frame.locate(x, y + error)))
    });
    edges.into_iter().map(|run| {
        let (lower, upper): (Vec<PagePoint>, Vec<PagePoint>) = run.into_iter().unzip();
        let mut corners = thinning::envelope(&upper, f64::min);
        corners.extend(thinning::envelope(&lower, f64::max).into_iter().rev());
        corners
    })
}
