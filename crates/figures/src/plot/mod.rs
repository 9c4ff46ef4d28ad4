//! Draws the panels that have axes.

mod colour_bar;
mod frame;
pub(crate) mod heat;
mod ink;
mod inset;
mod legend;
mod placement;
mod scale;
#[cfg(test)]
mod tests;
mod thinning;
mod ticks;
mod trace;

use crate::Panel;
use crate::scene::{Rect, Shape};
use crate::sheet::{Cell, no_data};
use frame::Frame;
use legend::Legend;
use placement::Space;
use scale::Scale;

/// The same for every panel, so that the frames of a figure line up.
pub(crate) const LEFT: f64 = Frame::TICK_LABEL_WIDTH + 20.0;
const RIGHT: f64 = 18.0;
pub(crate) const BOTTOM: f64 = 36.0;
const ASPECT: f64 = 0.74;
const STRIP_GAP: f64 = 7.0;
const LEAST_STRIP_HEIGHT: f64 = 50.0;
/// Shares of the y axis that may be cleared of data for a legend or an inset.
const HEADROOMS: [f64; 5] = [0.0, 0.08, 0.16, 0.24, 0.32];
/// Larger shares, for an inset that would otherwise hide data.
const LAST_HEADROOMS: [f64; 4] = [0.0, 0.38, 0.44, 0.5];

pub(crate) fn frame_height(cell_width: f64) -> f64 {
    (ASPECT * (cell_width - LEFT - RIGHT)).round()
}

pub(crate) struct Plot<'a> {
    panel: &'a Panel,
    /// One for each of the panel's strips.
    layers: Vec<Layer>,
    legend: Option<(Legend, Rect)>,
    inset: Option<Rect>,
}

struct Layer {
    frame: Frame,
    data: Vec<Shape>,
}

impl Layer {
    fn space(&self) -> Space<'_> {
        Space { frame: self.frame.rect, data: &self.data }
    }
}

impl<'a> Plot<'a> {
    pub(crate) fn new(panel: &'a Panel, cell_width: f64) -> Self {
        let width = cell_width - LEFT - RIGHT;
        let pitch = (frame_height(cell_width) + STRIP_GAP) / panel.strips.len() as f64;
        let pitch = pitch.max(LEAST_STRIP_HEIGHT + STRIP_GAP);
        let x =
            Scale::for_x(&panel.x, panel.strips.iter().map(|strip| (&strip.y, &strip.series[..])));
        let layers = panel.strips.iter().enumerate().map(|(index, strip)| {
            let frame = Frame {
                rect: Rect::new(LEFT, pitch * index as f64, width, pitch - STRIP_GAP),
                x,
                y: Scale::for_y(&panel.x, &strip.y, &strip.series),
                zoom: 1.0,
                named_rows: !strip.y.categories.is_empty(),
            };
            Layer { frame, data: trace::draw(&strip.series, &frame) }
        });
        let mut plot = Self { panel, layers: layers.collect(), legend: None, inset: None };
        plot.place_inset();
        plot.place_legend();
        plot
    }

    fn place_inset(&mut self) {
        if self.panel.inset.is_some() && !self.layers[0].data.is_empty() {
            let free = self
                .make_room(&HEADROOMS, |space| space.inset_in_upper_right())
                .or_else(|| self.layers[0].space().inset_in_free_place())
                .or_else(|| self.make_room(&LAST_HEADROOMS, |space| space.inset_in_upper_right()));
            self.inset = Some(free.unwrap_or_else(|| self.layers[0].space().inset_over_data()));
        }
    }

    fn place_legend(&mut self) {
        let top = self.layers[0].frame.rect;
        let Some(legend) = Legend::of(self.panel, top.width()) else {
            return;
        };
        let inside = if self.layers.len() > 1 || self.layers[0].data.is_empty() {
            // Above the axes it speaks for all the strips, and leaves "no data" in view.
            None
        } else if self.inset.is_some() {
            self.layers[0].space().legend(&legend, self.inset)
        } else {
            self.make_room(&HEADROOMS, |space| space.legend(&legend, None))
        };
        let rect = inside.or_else(|| placement::legend_above(&legend, top));
        self.legend = rect.map(|rect| (legend, rect));
    }

    /// Raises the top strip's y axis, if it is free to move, just until `find` succeeds.
    fn make_room(&mut self, shares: &[f64], find: impl Fn(Space) -> Option<Rect>) -> Option<Rect> {
        let strip = &self.panel.strips[0];
        let fitted = self.layers[0].frame;
        let tries = if strip.y.ends().1.is_none() { shares.len() } else { 1 };
        let (layer, rect) = shares[..tries].iter().find_map(|&share| {
            let frame = Frame { y: fitted.y.with_headroom(share), ..fitted };
            let layer = Layer { frame, data: trace::draw(&strip.series, &frame) };
            find(layer.space()).map(|rect| (layer, rect))
        })?;
        self.layers[0] = layer;
        Some(rect)
    }

    pub(crate) fn into_cell(self) -> Cell {
        let Self { panel, layers, legend, inset } = self;
        let lowest = layers[layers.len() - 1].frame;
        let label_width =
            layers.iter().map(|layer| layer.frame.y_tick_label_width()).fold(0.0, f64::max);
        let mut shapes = lowest.x_labels(&panel.x);
        for (Layer { frame, data }, strip) in layers.into_iter().zip(&panel.strips) {
            if data.is_empty() {
                shapes.push(no_data(frame.rect));
            }
            shapes.extend(data);
            shapes.extend(frame.border());
            shapes.extend(frame.y_labels(&strip.y, label_width));
        }
        if let (Some((x, y)), Some(rect)) = (&panel.inset, inset) {
            shapes.extend(inset::draw(x, y, &panel.strips[0].series, rect));
        }
        let mut overhang = 0.0_f64;
        if let Some((legend, rect)) = legend {
            shapes.extend(legend.draw(rect));
            overhang = overhang.max(-rect.top);
        }
        Cell { shapes, height: lowest.rect.bottom + BOTTOM, overhang, indent: LEFT }
    }
}
