//! A box with two scales: its border, ticks and labels.

use super::scale::Scale;
use super::ticks::Ticks;
use crate::scene::{Pen, Point, Rect, Shape, Text};
use crate::{Axis, Colour};

const LABEL_GAP: f64 = 4.0;
/// Outward ticks are shortened by this factor, to stay clear of their labels.
const OUTWARD: f64 = 0.75;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) rect: Rect,
    pub(super) x: Scale,
    pub(super) y: Scale,
    /// 1 for a panel's own axes, less for an inset. It scales text, lines and markers.
    pub(super) zoom: f64,
    /// Whether the y axis has names in place of ticks.
    pub(super) named_rows: bool,
}

impl Frame {
    /// The room for tick labels beside the y axis, at full size.
    pub(super) const TICK_LABEL_WIDTH: f64 = 42.0;

    pub(super) fn can_show(&self, (x, y): (f64, f64)) -> bool {
        x.is_finite() && y.is_finite() && (!self.x.log || x > 0.0) && (!self.y.log || y > 0.0)
    }

    pub(super) fn locate(&self, x: f64, y: f64) -> Point {
        Point::new(self.across(self.x.fraction(x)), self.up(self.y.fraction(y)))
    }

    /// The border, with ticks that point inward from all four sides.
    pub(super) fn border(&self) -> Vec<Shape> {
        let Rect { left, top, right, bottom } = self.rect;
        let mut marks = Vec::new();
        for (fraction, length) in self.lengths(self.x_ticks(), self.rect.width()) {
            let x = self.across(fraction);
            marks.push(vec![Point::new(x, bottom), Point::new(x, bottom - length)]);
            marks.push(vec![Point::new(x, top), Point::new(x, top + length)]);
        }
        for (fraction, length) in self.lengths(self.y_ticks(), self.rect.height()) {
            let y = self.up(fraction);
            marks.push(vec![Point::new(left, y), Point::new(left + length, y)]);
            marks.push(vec![Point::new(right, y), Point::new(right - length, y)]);
        }
        vec![
            Shape::Lines(marks, Pen::solid(Colour::INK, 0.6 * self.zoom)),
            Shape::Lines(vec![self.rect.outline()], Pen::solid(Colour::INK, 0.9 * self.zoom)),
        ]
    }

    /// The border, with ticks outside its left and bottom, where dark contents cannot hide them.
    pub(super) fn outward_border(&self) -> Vec<Shape> {
        let bottom = self.rect.bottom;
        let mut marks = self.outward_y_marks(self.rect.left, -OUTWARD);
        for (fraction, length) in self.lengths(self.x_ticks(), self.rect.width()) {
            let x = self.across(fraction);
            marks.push(vec![Point::new(x, bottom), Point::new(x, bottom + OUTWARD * length)]);
        }
        vec![
            Shape::Lines(marks, Pen::solid(Colour::INK, 0.6 * self.zoom)),
            Shape::Lines(vec![self.rect.outline()], Pen::solid(Colour::INK, 0.9 * self.zoom)),
        ]
    }

    /// The ticks, their labels and the axis's label, right of the box.
    pub(super) fn y_axis_on_right(&self, axis: &Axis) -> Vec<Shape> {
        let ticks = self.y_ticks();
        let left = self.rect.right + (LABEL_GAP + 1.0) * self.zoom;
        let title = self.title(axis, &ticks, self.rect.height() + 4.0);
        let marks = self.outward_y_marks(self.rect.right, OUTWARD);
        let mut shapes = vec![
            Shape::Lines(marks, Pen::solid(Colour::INK, 0.6 * self.zoom)),
            title.upward_at(
                left + self.y_tick_label_width() + 10.0 * self.zoom,
                self.rect.centre().y,
            ),
        ];
        for (fraction, label) in &ticks.major {
            shapes.push(self.tick_label(label).starting_at(left, self.up(*fraction)));
        }
        shapes
    }

    /// The tick labels and the axis's label, under the box.
    pub(super) fn x_labels(&self, axis: &Axis) -> Vec<Shape> {
        let ticks = self.x_ticks();
        let title = self.title(axis, &ticks, self.rect.width());
        let mut shapes =
            vec![title.centred_at(self.rect.centre().x, self.rect.bottom + 26.0 * self.zoom)];
        for (fraction, label) in &ticks.major {
            let label = self.tick_label(label);
            let rightmost = self.rect.right + 15.0 * self.zoom - label.width() / 2.0;
            shapes.push(label.centred_at(
                self.across(*fraction).min(rightmost),
                self.rect.bottom + 10.5 * self.zoom,
            ));
        }
        shapes
    }

    /// The tick labels and the axis's label, left of the box. The ticks' labels get `width`.
    pub(super) fn y_labels(&self, axis: &Axis, width: f64) -> Vec<Shape> {
        let ticks = self.y_ticks();
        let right = self.rect.left - LABEL_GAP * self.zoom;
        let title = self.title(axis, &ticks, self.rect.height() + 4.0);
        let mut shapes =
            vec![title.upward_at(right - width - 11.0 * self.zoom, self.rect.centre().y)];
        for (fraction, label) in &ticks.major {
            // A label at an end moves inward, clear of the next strip's and the x axis's.
            let y = self.up(*fraction).clamp(self.rect.top + 1.5, self.rect.bottom - 1.5);
            shapes.push(self.tick_label(label).ending_at(right, y));
        }
        for (row, name) in axis.categories.iter().enumerate() {
            let name = Text::marked_up(name, 9.0 * self.zoom).fitted(super::LEFT - LABEL_GAP);
            shapes.push(name.ending_at(right, self.up(self.y.fraction(row as f64))));
        }
        shapes
    }

    pub(super) fn y_tick_label_width(&self) -> f64 {
        let ticks = self.y_ticks();
        ticks.major.iter().map(|(_, label)| self.tick_label(label).width()).fold(0.0, f64::max)
    }

    /// How far the labels reach to the left of the box and under it.
    pub(super) fn margins(&self, x: &Axis, y: &Axis) -> (f64, f64) {
        let title = |axis: &Axis, ticks: Ticks| {
            if axis.label.is_empty() && ticks.suffix.is_empty() { 0.0 } else { 17.0 }
        };
        (
            self.y_tick_label_width() + (LABEL_GAP + title(y, self.y_ticks())) * self.zoom,
            (16.0 + title(x, self.x_ticks())) * self.zoom,
        )
    }

    fn outward_y_marks(&self, x: f64, stretch: f64) -> Vec<Vec<Point>> {
        let mark = |(fraction, length): (f64, f64)| {
            [x, x + stretch * length].map(|x| Point::new(x, self.up(fraction))).to_vec()
        };
        self.lengths(self.y_ticks(), self.rect.height()).into_iter().map(mark).collect()
    }

    fn x_ticks(&self) -> Ticks {
        Ticks::choose(self.x, |label| {
            (self.tick_label(label).width() + 13.0 * self.zoom) / self.rect.width()
        })
    }

    fn y_ticks(&self) -> Ticks {
        if self.named_rows {
            return Ticks::default();
        }
        let pitch = (self.rect.height() / 8.0).clamp(15.0 * self.zoom, 22.0);
        Ticks::choose(self.y, |_| pitch / self.rect.height())
    }

    /// Each tick's place and length. Minor ticks are left out where they would crowd.
    fn lengths(&self, mut ticks: Ticks, side: f64) -> Vec<(f64, f64)> {
        if ticks.minor.len() as f64 > side / (3.6 * self.zoom) {
            ticks.minor.clear();
        }
        ticks
            .minor
            .retain(|minor| ticks.major.iter().all(|(major, _)| (major - minor).abs() > 1e-4));
        let major = ticks.major.iter().map(|tick| (tick.0, 4.0 * self.zoom));
        major.chain(ticks.minor.iter().map(|&minor| (minor, 2.0 * self.zoom))).collect()
    }

    fn tick_label(&self, label: &str) -> Text {
        Text::marked_up(label, 10.0 * self.zoom).fitted(Self::TICK_LABEL_WIDTH * self.zoom)
    }

    fn title(&self, axis: &Axis, ticks: &Ticks, room: f64) -> Text {
        Text::marked_up(&format!("{}{}", axis.label, ticks.suffix), 11.5 * self.zoom).fitted(room)
    }

    fn across(&self, fraction: f64) -> f64 {
        self.rect.left + fraction * self.rect.width()
    }

    fn up(&self, fraction: f64) -> f64 {
        self.rect.bottom - fraction * self.rect.height()
    }
}
