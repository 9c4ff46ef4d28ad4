//! An axis as plotters sees it: it runs from 0 to 1, and has the ticks that we chose.

use crate::canvas::{Area, Drawn, Label, Rect, Svg, fine, part};
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::prelude::*;
use std::ops::Range;

pub(super) type Chart = ChartContext<'static, Svg, Cartesian2d<Marks, Marks>>;

/// Places are fractions of the axis.
pub(super) struct Ruler {
    pub(super) major: Vec<f64>,
    pub(super) minor: Vec<f64>,
    pub(super) labels: Vec<(f64, Label)>,
    pub(super) title: Label,
}

impl Ruler {
    pub(super) fn label_width(&self) -> f64 {
        self.labels.iter().map(|(_, label)| label.width()).fold(0.0, f64::max)
    }
}

/// The places that a chart's mesh marks.
#[derive(Clone, Default)]
pub(super) struct Marks(pub(super) Vec<f64>);

impl Ranged for Marks {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, fraction: &f64, (start, end): (i32, i32)) -> i32 {
        (f64::from(start) + fraction * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.0.clone()
    }

    fn range(&self) -> Range<f64> {
        0.0..1.0
    }
}

/// A chart that plots in `rect`. Its label areas lie outside, or inside if their depth is negative.
pub(super) fn chart(
    area: &Area,
    mut rect: Rect,
    label_areas: &[(LabelAreaPosition, f64)],
    [x, y]: [Marks; 2],
) -> Drawn<Chart> {
    for &(side, depth) in label_areas.iter().filter(|(_, depth)| *depth > 0.0) {
        match side {
            LabelAreaPosition::Top => rect.top -= depth,
            LabelAreaPosition::Bottom => rect.bottom += depth,
            LabelAreaPosition::Left => rect.left -= depth,
            LabelAreaPosition::Right => rect.right += depth,
        }
    }
    let area = part(area, rect);
    let mut builder = ChartBuilder::on(&area);
    for &(side, depth) in label_areas {
        builder.set_label_area_size(side, fine(depth));
    }
    builder.build_cartesian_2d(x, y)
}
