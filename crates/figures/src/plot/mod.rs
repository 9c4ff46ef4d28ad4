//! Draws the panels that have axes.

mod axes;
mod colour_bar;
mod contours;
mod frame;
mod grid;
pub(crate) mod heat;
mod ink;
mod inset;
mod legend;
mod placement;
mod ruler;
mod scale;
mod series;
mod step;
#[cfg(test)]
mod tests;
mod thinning;
mod ticks;
mod trace;

use crate::canvas::{Area, Drawn, Rect};
use crate::cell::{BOTTOM, LEFT, PanelCell, RIGHT, frame_height, no_data};
use crate::description::Panel;
use frame::Frame;
use legend::Legend;
use placement::TracedStrip;
use scale::Scale;

const STRIP_GAP: f64 = 7.0;
const LEAST_STRIP_HEIGHT: f64 = 50.0;
/// Shares of the y axis that may be cleared of data for a legend or an inset.
const HEADROOMS: [f64; 5] = [0.0, 0.08, 0.16, 0.24, 0.32];
/// Larger shares, for an inset that would otherwise hide data.
const LAST_HEADROOMS: [f64; 4] = [0.0, 0.38, 0.44, 0.5];

pub(crate) struct Plot<'a> {
    panel: &'a Panel,
    /// Each of the panel's strips has one.
    layers: Vec<TracedStrip>,
    legend: Option<(Legend, Rect)>,
    inset: Option<Rect>,
}

impl<'a> Plot<'a> {
    pub(crate) fn new(panel: &'a Panel, cell_width: f64) -> Self {
        let width = cell_width - LEFT - RIGHT;
        let pitch = (frame_height(cell_width) + STRIP_GAP) / panel.strips.len() as f64;
        let pitch = pitch.max(LEAST_STRIP_HEIGHT + STRIP_GAP);
        let x =
            Scale::for_x(&panel.x, panel.strips.iter().map(|strip| (&strip.y, &strip.series[..])));
        let all = panel.strips.iter().flat_map(|strip| &strip.series).cloned();
        let all = panel.one_scale.then(|| Vec::from_iter(all));
        let layers = panel.strips.iter().enumerate().map(|(index, strip)| {
            let frame = Frame {
                rect: Rect::new(LEFT, pitch * index as f64, width, pitch - STRIP_GAP),
                x,
                y: Scale::for_y(&panel.x, &strip.y, all.as_ref().unwrap_or(&strip.series)),
                zoom: 1.0,
            };
            TracedStrip::new(frame, &strip.series)
        });
        let mut plot = Self { panel, layers: layers.collect(), legend: None, inset: None };
        plot.place_inset();
        plot.place_legend();
        plot
    }

    fn place_inset(&mut self) {
        if self.panel.inset.is_some() && !self.layers[0].data.is_empty() {
            let free = self
                .make_room(&HEADROOMS, TracedStrip::inset_in_upper_right)
                .or_else(|| self.layers[0].inset_in_free_place())
                .or_else(|| self.make_room(&LAST_HEADROOMS, TracedStrip::inset_in_upper_right));
            self.inset = Some(free.unwrap_or_else(|| self.layers[0].inset_over_data()));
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
            self.layers[0].legend(&legend, self.inset)
        } else {
            self.make_room(&HEADROOMS, |strip| strip.legend(&legend, None))
        };
        let rect = inside.or_else(|| placement::legend_above(&legend, top));
        self.legend = rect.map(|rect| (legend, rect));
    }

    /// Raises the top strip's y axis, if it is free to move, just until `find` succeeds.
    fn make_room(
        &mut self,
        shares: &[f64],
        find: impl Fn(&TracedStrip) -> Option<Rect>,
    ) -> Option<Rect> {
        let strip = &self.panel.strips[0];
        let fitted = self.layers[0].frame;
        let tries = if strip.y.ends().1.is_none() { shares.len() } else { 1 };
        let (layer, rect) = shares[..tries].iter().find_map(|&share| {
            let frame = Frame { y: fitted.y.with_headroom(share), ..fitted };
            let layer = TracedStrip::new(frame, &strip.series);
            find(&layer).map(|rect| (layer, rect))
        })?;
        self.layers[0] = layer;
        Some(rect)
    }

    pub(crate) fn into_cell(self) -> PanelCell<'a> {
        PanelCell {
            height: self.layers[self.layers.len() - 1].frame.rect.bottom + BOTTOM,
            overhang: self.legend.as_ref().map_or(0.0, |(_, rect)| (-rect.top).max(0.0)),
            draw: Box::new(move |area| self.draw(area)),
        }
    }

    fn draw(&self, area: &Area) -> Drawn {
        let Self { panel, layers, legend, inset } = self;
        let strips = || layers.iter().zip(&panel.strips);
        let widths = strips().map(|(layer, strip)| layer.frame.y_ruler(&strip.y).label_width());
        let label_width = widths.fold(0.0, f64::max);
        for (index, (TracedStrip { frame, data }, strip)) in strips().enumerate() {
            if data.is_empty() {
                no_data(area, frame.rect)?;
            }
            let (x, y) = (frame.x_ruler(&panel.x), frame.y_ruler(&strip.y));
            series::draw(area, frame, data)?;
            axes::inward_ticks(area, frame, &x, &y)?;
            axes::left_labels(area, frame, &y, label_width)?;
            if index + 1 == layers.len() {
                axes::bottom_labels(area, frame, &x)?;
            }
        }
        if let (Some((x, y)), Some(rect)) = (&panel.inset, inset) {
            inset::draw(area, x, y, &panel.strips[0].series, *rect)?;
        }
        legend.iter().try_for_each(|(legend, rect)| legend.draw(area, *rect))
    }
}
