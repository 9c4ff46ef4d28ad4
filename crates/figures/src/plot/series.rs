//! Has plotters draw the bands, lines, error bars and markers of a frame.

use super::frame::Frame;
use super::ink;
use super::ruler::chart;
use super::trace::Trace;
use crate::canvas::{Area, Drawn, PagePoint, Retouched, fill, fine, stroke};
use crate::description::Marker;
use plotters::prelude::*;

const BAND_OPACITY: f64 = 0.22;

pub(super) fn draw(area: &Area, frame: &Frame, traces: &[Trace]) -> Drawn {
    let mut chart = chart(area, frame.rect, &[], Default::default())?;
    let placed =
        |points: &[PagePoint]| Vec::from_iter(points.iter().map(|&at| frame.fractions(at)));
    for Trace { style, bands, .. } in traces {
        let shade = fill(style.colour).color.mix(BAND_OPACITY);
        chart.draw_series(bands.iter().map(|band| Polygon::new(placed(band), shade)))?;
    }
    for trace @ &Trace { style, .. } in traces {
        for line in &trace.lines {
            let line = LineSeries::new(placed(line), ink::pen(style, frame.zoom));
            chart.draw_series(line.map(|line| Retouched::dashed(line, ink::dashes(style))))?;
        }

        let (pen, width) = (stroke(style.colour, 0.8 * frame.zoom), fine(trace.cap_width) as u32);
        chart.draw_series(trace.bars.iter().map(|bar| {
            let [(x, low), (_, high)] = bar.map(|end| frame.fractions(end));
            let bar = ErrorBar::new_vertical(x, low, (low + high) / 2.0, high, pen, width);
            Retouched::without_circle(bar)
        }))?;
        chart.draw_series(trace.cut_bars.iter().map(|bar| PathElement::new(placed(bar), pen)))?;

        let (shape, zoom) = (style.marker.unwrap_or(Marker::Circle), trace.point_zoom * frame.zoom);
        let marker = |at, _, _| ink::marker(at, style, shape, zoom);
        chart.draw_series(PointSeries::of_element(placed(&trace.points), 0, pen, &marker))?;
    }
    Ok(())
}
