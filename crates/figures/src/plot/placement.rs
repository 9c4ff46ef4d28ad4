//! Finds room among the data for an inset and a legend.

use super::frame::Frame;
use super::legend::Legend;
use super::trace::Trace;
use crate::canvas::Rect;
use crate::description::Series;

/// This gap keeps clear of the ticks.
const FROM_FRAME: f64 = 7.0;
/// This gap is more than the reach of any marker.
const FROM_DATA: f64 = 5.5;
/// The places are in order of preference, starting at the upper right.
const CORNERS: [(f64, f64); 4] = [(1.0, 0.0), (0.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
const EDGES: [(f64, f64); 4] = [(0.5, 0.0), (1.0, 0.5), (0.0, 0.5), (0.5, 1.0)];
/// An inset's share of each side of the frame, labels included.
const INSET_SHARES: [f64; 3] = [0.58, 0.52, 0.46];

/// A frame and the data drawn in it.
pub(super) struct TracedStrip {
    pub(super) frame: Frame,
    pub(super) data: Vec<Trace>,
}

impl TracedStrip {
    pub(super) fn new(frame: Frame, series: &[Series]) -> Self {
        Self { frame, data: Trace::all(series, &frame) }
    }

    pub(super) fn inset_in_upper_right(&self) -> Option<Rect> {
        self.free_inset(CORNERS[0])
    }

    pub(super) fn inset_in_free_place(&self) -> Option<Rect> {
        // Else at the right, between curves that stay high and curves that have decayed.
        let heights = (1..10).map(|tenths| (1.0, f64::from(tenths) / 10.0));
        CORNERS.into_iter().chain(heights).find_map(|corner| self.free_inset(corner))
    }

    pub(super) fn inset_over_data(&self) -> Rect {
        self.inset(INSET_SHARES[2], CORNERS[0])
    }

    pub(super) fn legend(&self, legend: &Legend, inset: Option<Rect>) -> Option<Rect> {
        let inner = self.frame.rect.grown(-FROM_FRAME);
        let taken = inset.map(|inset| inset.grown(3.0));
        let under_inset = taken.map(|taken| Rect { top: taken.bottom + 1.0, ..inner });
        let regions = under_inset.map(|region| (region, &CORNERS[..1]));
        let regions = regions.into_iter().chain([(inner, &CORNERS[..]), (inner, &EDGES[..])]);
        for (region, places) in regions {
            for (width, height) in legend.sizes() {
                if width > region.width() || height > region.height() {
                    continue;
                }
                let mut rects = places.iter().map(|&place| region.place(width, height, place));
                let free = rects.find(|&rect| {
                    self.is_free(rect) && taken.is_none_or(|taken| !taken.overlaps(rect))
                });
                if free.is_some() {
                    return free;
                }
            }
        }
        None
    }

    fn free_inset(&self, corner: (f64, f64)) -> Option<Rect> {
        let mut insets = INSET_SHARES.into_iter().map(|share| self.inset(share, corner));
        insets.find(|&rect| self.is_free(rect))
    }

    fn inset(&self, share: f64, corner: (f64, f64)) -> Rect {
        let inner = self.frame.rect.grown(-FROM_FRAME);
        let height = (share * inner.height()).max(inner.height().min(50.0));
        inner.place(share * inner.width(), height, corner)
    }

    fn is_free(&self, rect: Rect) -> bool {
        !self.data.iter().any(|trace| trace.meets(rect.grown(FROM_DATA)))
    }
}

/// The flattest arrangement that fits the frame's width, just above it.
pub(super) fn legend_above(legend: &Legend, frame: Rect) -> Option<Rect> {
    let (width, height) = legend.sizes().rev().find(|size| size.0 <= frame.width() + 1.0)?;
    Some(Rect::new(frame.left, frame.top - 4.0 - height, width, height))
}
