//! Finds a free place for each marked bond's label.

use super::view::{Ball, View};
use crate::canvas::{Label, PagePoint, Rect};
use crate::description::BallAndStick;
use std::f64::consts::TAU;

const SIZE: f64 = 11.5;
const HEIGHT: f64 = 13.0;
const CLEARANCE: f64 = 2.0;
const DIRECTIONS: u32 = 36;
/// No panel has room for more, and the search must end.
const MOST_LABELS: usize = 64;
/// How much further a label would rather go than lead its line over a ball, stick or line.
const CROSSING_COST: f64 = 18.0;

pub(super) struct Callout {
    pub(super) text: Label,
    pub(super) rect: Rect,
    /// It runs from the middle of the bond to the label's edge.
    pub(super) leader: [PagePoint; 2],
}

pub(super) fn place(model: &BallAndStick, view: &View, room: Rect) -> Vec<Callout> {
    let bonds = model.bonds.iter().chain(model.marks.iter().map(|mark| &mark.0));
    let sticks = bonds.filter_map(|&bond| Some(view.ends(bond)?.map(|ball| ball.centre)));
    let mut space = Space {
        room,
        balls: view.balls.iter().flatten().collect(),
        sticks: sticks.collect(),
        labels: Vec::new(),
    };
    let marks = model.marks.iter().filter(|mark| !mark.1.is_empty());
    let marks = marks.filter_map(|(bond, label)| Some((view.ends(*bond)?, label)));
    for ([from, to], label) in marks.take(MOST_LABELS) {
        let text = Label::fitted(label, SIZE, room.width() / 3.0);
        space.labels.extend(space.best(&text, from.centre.towards(to.centre, 0.5)));
    }
    space.labels
}

struct Space<'a> {
    room: Rect,
    balls: Vec<&'a Ball>,
    sticks: Vec<[PagePoint; 2]>,
    labels: Vec<Callout>,
}

impl Space<'_> {
    /// Searches outward in rings, until no farther place could be better.
    fn best(&self, text: &Label, anchor: PagePoint) -> Option<Callout> {
        let width = text.width();
        let (mut best, mut least) = (None, f64::INFINITY);
        for reach in (5..70).map(|ring| 3.0 * f64::from(ring)) {
            for direction in 0..DIRECTIONS {
                if reach >= least {
                    break;
                }
                let (sin, cos) = libm::sincos(TAU * f64::from(direction) / f64::from(DIRECTIONS));
                let centre = PagePoint::new(anchor.x + reach * sin, anchor.y - reach * cos);
                let rect =
                    Rect::new(centre.x - width / 2.0, centre.y - HEIGHT / 2.0, width, HEIGHT);
                if self.is_free(rect.grown(CLEARANCE))
                    && let Some((edge, _)) = rect.grown(1.0).clip_segment(anchor, centre)
                    && let Some(crossings) = self.crossings([anchor, edge])
                    && reach + CROSSING_COST * crossings < least
                {
                    least = reach + CROSSING_COST * crossings;
                    best = Some((rect, [anchor, edge]));
                }
            }
        }
        best.map(|(rect, leader)| Callout { text: text.clone(), rect, leader })
    }

    fn is_free(&self, rect: Rect) -> bool {
        let crosses =
            |&[from, to]: &[PagePoint; 2]| rect.grown(1.0).clip_segment(from, to).is_some();
        self.room.contains(PagePoint::new(rect.left, rect.top))
            && self.room.contains(PagePoint::new(rect.right, rect.bottom))
            && !self.labels.iter().any(|label| label.rect.overlaps(rect) || crosses(&label.leader))
            && !self.balls.iter().any(|ball| covers(rect, ball))
            && !self.sticks.iter().any(crosses)
    }

    /// How many things the leader passes over; `None` if one is a label.
    fn crossings(&self, [from, to]: [PagePoint; 2]) -> Option<f64> {
        if self.labels.iter().any(|label| label.rect.clip_segment(from, to).is_some()) {
            return None;
        }
        // Every leader starts on its own stick.
        let leader = [from.towards(to, 0.1), to];
        let balls = self.balls.iter().filter(|ball| gap(leader, ball.centre) < ball.radius + 1.0);
        let lines = self.sticks.iter().chain(self.labels.iter().map(|label| &label.leader));
        let lines = lines.filter(|&&line| separates(line, leader) && separates(leader, line));
        Some((balls.count() + lines.count()) as f64)
    }
}

pub(super) fn covers(rect: Rect, ball: &Ball) -> bool {
    let PagePoint { x, y } = ball.centre;
    let (dx, dy) = (x - x.clamp(rect.left, rect.right), y - y.clamp(rect.top, rect.bottom));
    dx * dx + dy * dy < ball.radius * ball.radius
}

/// The distance from the point to the nearest part of the segment.
fn gap([from, to]: [PagePoint; 2], point: PagePoint) -> f64 {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    let along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy);
    let nearest = from.towards(to, along.clamp(0.0, 1.0));
    libm::hypot(point.x - nearest.x, point.y - nearest.y)
}

/// Whether the points lie on opposite sides of the line.
fn separates([from, to]: [PagePoint; 2], points: [PagePoint; 2]) -> bool {
    let [first, second] =
        points.map(|at| (to.x - from.x) * (at.y - from.y) - (to.y - from.y) * (at.x - from.x));
    first * second < 0.0
}
