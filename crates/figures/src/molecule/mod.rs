//! Draws a molecule as balls and sticks, over a key of its elements.

mod element;
mod labels;
mod orientation;
mod roll;
#[cfg(test)]
mod tests;
mod view;

use crate::canvas::{Area, Drawn, Label, PagePoint, Rect, stroke};
use crate::cell::{BOTTOM, PanelCell, frame_height, no_data};
use crate::description::{BallAndStick, Colour};
use plotters::element::PathElement;
use std::collections::BTreeSet;
use view::{Ball, View};

const KEY_HEIGHT: f64 = 18.0;
/// This is kept around the molecule, so that even its outermost bonds can be labelled.
const LABEL_MARGIN: f64 = 12.0;
/// The colour, and the width in typical bond lengths.
const PLAIN_STICK: (Colour, f64) = (Colour([200, 200, 200]), 0.14);
const MARKED_STICK: (Colour, f64) = (Colour::ORANGE, 0.27);

enum Piece<'a> {
    Stick([&'a Ball; 2], (Colour, f64)),
    Ball(&'a Ball),
}

pub(crate) fn cell(model: &BallAndStick, cell_width: f64) -> PanelCell<'_> {
    let height = frame_height(cell_width) + BOTTOM;
    let room = Rect::new(4.0, 0.0, cell_width - 8.0, height - KEY_HEIGHT);
    PanelCell { height, overhang: 0.0, draw: Box::new(move |area| draw(area, model, room)) }
}

fn draw(area: &Area, model: &BallAndStick, room: Rect) -> Drawn {
    let view = View::new(model, room.grown(-LABEL_MARGIN));
    let pieces = back_to_front(model, &view);
    if pieces.is_empty() {
        no_data(area, room)?;
    }
    for (_, piece) in pieces {
        match piece {
            Piece::Stick(ends, (colour, width)) => stick(area, ends, colour, width * view.bond)?,
            Piece::Ball(ball) => ball.element.draw_ball(area, ball.centre, ball.radius)?,
        }
    }
    for label in labels::place(model, &view, room) {
        let centre = label.rect.centre();
        area.draw(&PathElement::new(label.leader.map(PagePoint::fine), stroke(Colour::INK, 0.6)))?;
        // Descenders and subscripts make such labels hang low.
        label.text.draw_centred(area, PagePoint::new(centre.x, centre.y - 1.5))?;
    }
    key(area, &view, Rect::new(room.left, room.bottom, room.width(), KEY_HEIGHT))
}

/// The pieces, each with its height towards the viewer.
fn back_to_front<'a>(model: &BallAndStick, view: &'a View) -> Vec<(f64, Piece<'a>)> {
    let plain = model.bonds.iter().map(|&bond| (bond, PLAIN_STICK));
    let marked = model.marks.iter().map(|mark| (mark.0, MARKED_STICK));
    let sticks = plain.chain(marked).filter_map(|(bond, look)| {
        let ends = view.ends(bond)?;
        Some(((ends[0].height + ends[1].height) / 2.0, Piece::Stick(ends, look)))
    });
    let balls = view.balls.iter().flatten().map(|ball| (ball.height, Piece::Ball(ball)));
    let mut pieces = Vec::from_iter(sticks.chain(balls));
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    pieces
}

/// It runs between the balls' surfaces, so that it rises out of the farther one.
fn stick(area: &Area, [from, to]: [&Ball; 2], colour: Colour, width: f64) -> Drawn {
    let [start, end] = [from, to].map(|ball| [ball.centre.x, ball.centre.y, ball.height]);
    let length = orientation::distance(start, end);
    let surface = |ball: &Ball, other: &Ball| {
        let buried = libm::sqrt((ball.radius * ball.radius - width * width / 4.0).max(0.0));
        ball.centre.towards(other.centre, (buried / length).min(0.5)).fine()
    };
    let line = [surface(from, to), surface(to, from)];
    area.draw(&PathElement::new(line, stroke(Colour::INK, width + (0.5 * width).min(1.1))))?;
    area.draw(&PathElement::new(line, stroke(colour, width)))
}

/// One centred row, of as many elements as fit.
fn key(area: &Area, view: &View, room: Rect) -> Drawn {
    let elements: BTreeSet<_> = view.balls.iter().flatten().map(|ball| &ball.element).collect();
    let (mut entries, mut width) = (Vec::new(), 0.0);
    for element in elements {
        let symbol = Label::fitted(&element.symbol, 9.5, 40.0);
        let next = width + 24.0 + symbol.width();
        if next > room.width() {
            break;
        }
        entries.push((width, element, symbol));
        width = next;
    }
    for (left, element, symbol) in entries {
        let at = |x: f64| PagePoint::new(room.centre().x - width / 2.0 + left + x, room.centre().y);
        element.draw_ball(area, at(10.0), 14.0 * element.radius())?;
        symbol.draw_centred(area, at(18.0 + symbol.width() / 2.0))?;
    }
    Ok(())
}
