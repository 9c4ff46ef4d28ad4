//! A box with two scales, and the ticks that suit its size.

use super::ruler::Ruler;
use super::scale::Scale;
use super::ticks::Ticks;
use crate::canvas::{Label, PagePoint, Rect};
use crate::cell::LEFT;
use crate::description::Axis;

/// The room for a tick's label, at full size.
const TICK_LABEL_WIDTH: f64 = LEFT - 20.0;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) rect: Rect,
    pub(super) x: Scale,
    pub(super) y: Scale,
    /// 1 for a panel's own axes, less for an inset. It scales text, lines and markers.
    pub(super) zoom: f64,
}

impl Frame {
    pub(super) fn can_show(&self, (x, y): (f64, f64)) -> bool {
        x.is_finite() && y.is_finite() && (!self.x.log || x > 0.0) && (!self.y.log || y > 0.0)
    }

    pub(super) fn locate(&self, x: f64, y: f64) -> PagePoint {
        PagePoint::new(
            self.rect.left + self.x.fraction(x) * self.rect.width(),
            self.rect.bottom - self.y.fraction(y) * self.rect.height(),
        )
    }

    /// The point as fractions of the axes, which are the coordinates of our charts.
    pub(super) fn fractions(&self, PagePoint { x, y }: PagePoint) -> (f64, f64) {
        ((x - self.rect.left) / self.rect.width(), (self.rect.bottom - y) / self.rect.height())
    }

    pub(super) fn x_ruler(&self, axis: &Axis) -> Ruler {
        let width = self.rect.width();
        let room = |label: &str| (self.tick_label(label).width() + 13.0 * self.zoom) / width;
        self.ruler(axis, Ticks::choose(self.x, room), width, width)
    }

    pub(super) fn y_ruler(&self, axis: &Axis) -> Ruler {
        let height = self.rect.height();
        let pitch = (height / 8.0).clamp(15.0 * self.zoom, 22.0);
        let ruler = |ticks| self.ruler(axis, ticks, height, height + 4.0);
        if axis.categories.is_empty() {
            return ruler(Ticks::choose(self.y, |_| pitch / height));
        }
        let names = axis.categories.iter().enumerate().map(|(row, name)| {
            (self.y.fraction(row as f64), Label::fitted(name, 9.0 * self.zoom, LEFT - 4.0))
        });
        Ruler { labels: names.collect(), ..ruler(Ticks::default()) }
    }

    /// Minor ticks are left out where they would crowd.
    fn ruler(&self, axis: &Axis, ticks: Ticks, side: f64, title_room: f64) -> Ruler {
        let Ticks { major, mut minor, suffix } = ticks;
        if minor.len() as f64 > side / (3.6 * self.zoom) {
            minor.clear();
        }
        minor.retain(|minor| major.iter().all(|(major, _)| (major - minor).abs() > 1e-4));
        Ruler {
            labels: major.iter().map(|(at, label)| (*at, self.tick_label(label))).collect(),
            major: major.iter().map(|tick| tick.0).collect(),
            minor,
            title: Label::fitted(&(axis.label.clone() + &suffix), 11.5 * self.zoom, title_room),
        }
    }

    fn tick_label(&self, label: &str) -> Label {
        Label::fitted(label, 10.0 * self.zoom, TICK_LABEL_WIDTH * self.zoom)
    }
}
