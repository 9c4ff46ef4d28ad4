//! Draws a molecule as balls and sticks, over a key of its elements.

mod element;
mod labels;
mod orientation;
mod roll;
#[cfg(test)]
mod tests;
mod view;

use crate::plot::{BOTTOM, LEFT, frame_height};
use crate::scene::{Pen, Point, Rect, Shape, Text};
use crate::sheet::{Cell, no_data};
use crate::{BallAndStick, Colour};
use std::collections::BTreeSet;
use view::{Ball, View};

const KEY_HEIGHT: f64 = 18.0;
/// Kept around the molecule, so that even its outermost bonds can be labelled.
const LABEL_MARGIN: f64 = 12.0;
/// The colour, and the width in typical bond lengths.
const PLAIN_STICK: (Colour, f64) = (Colour([200, 200, 200]), 0.14);
const MARKED_STICK: (Colour, f64) = (Colour::ORANGE, 0.27);

pub(crate) fn draw(model: &BallAndStick, cell_width: f64) -> Cell {
    let height = frame_height(cell_width) + BOTTOM;
    let room = Rect::new(4.0, 0.0, cell_width - 8.0, height - KEY_HEIGHT);
    let view = View::new(model, room.grown(-LABEL_MARGIN));
    let mut shapes = back_to_front(model, &view);
    if shapes.is_empty() {
        shapes.push(no_data(room));
    }
    for label in labels::place(model, &view, room) {
        let centre = label.rect.centre();
        shapes.push(Shape::Lines(vec![label.leader.to_vec()], Pen::solid(Colour::INK, 0.6)));
        // Descenders and subscripts make such labels hang low.
        shapes.push(label.text.centred_at(centre.x, centre.y - 1.5));
    }
    shapes.push(key(&view, Rect { top: room.bottom, bottom: height, ..room }));
    Cell { shapes, height, overhang: 0.0, indent: LEFT }
}

fn back_to_front(model: &BallAndStick, view: &View) -> Vec<Shape> {
    let plain = model.bonds.iter().map(|&bond| (bond, PLAIN_STICK));
    let marked = model.marks.iter().map(|mark| (mark.0, MARKED_STICK));
    let mut layers: Vec<(f64, Shape)> = Vec::new();
    for (bond, (colour, width)) in plain.chain(marked) {
        if let Some(ends) = view.ends(bond) {
            let height = (ends[0].height + ends[1].height) / 2.0;
            layers.extend(stick(ends, colour, width * view.bond).map(|shape| (height, shape)));
        }
    }
    for ball in view.balls.iter().flatten() {
        let shapes = ball.element.ball(ball.centre, ball.radius);
        layers.extend(shapes.map(|shape| (ball.height, shape)));
    }
    layers.sort_by(|a, b| a.0.total_cmp(&b.0));
    layers.into_iter().map(|layer| layer.1).collect()
}

/// It runs between the balls' surfaces, so that it rises out of the farther one.
fn stick([from, to]: [&Ball; 2], colour: Colour, width: f64) -> impl Iterator<Item = Shape> {
    let [start, end] = [from, to].map(|ball| [ball.centre.x, ball.centre.y, ball.height]);
    let length = orientation::distance(start, end);
    let surface = |ball: &Ball, other: &Ball| {
        let buried = libm::sqrt((ball.radius * ball.radius - width * width / 4.0).max(0.0));
        ball.centre.towards(other.centre, (buried / length).min(0.5))
    };
    let line = vec![surface(from, to), surface(to, from)];
    let pens = [Pen::solid(Colour::INK, width + (0.5 * width).min(1.1)), Pen::solid(colour, width)];
    pens.into_iter().map(move |pen| Shape::Lines(vec![line.clone()], pen))
}

/// One centred row, of as many elements as fit.
fn key(view: &View, room: Rect) -> Shape {
    let elements: BTreeSet<_> = view.balls.iter().flatten().map(|ball| &ball.element).collect();
    let (mut shapes, mut width) = (Vec::new(), 0.0);
    for element in elements {
        let symbol = Text::plain(&element.symbol, 9.5).fitted(40.0);
        let next = width + 24.0 + symbol.width();
        if next > room.width() {
            break;
        }
        shapes.extend(element.ball(Point::new(width + 10.0, 0.0), 14.0 * element.radius()));
        shapes.push(symbol.starting_at(width + 18.0, 0.0));
        width = next;
    }
    Shape::Group(Point::new(room.centre().x - width / 2.0, room.centre().y), shapes)
}
