//! What every kind of panel gives the grid, and the margins that line their frames up.

use crate::canvas::{Area, Drawn, Label, Rect};
use crate::description::Colour;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub(crate) const LEFT: f64 = 62.0;
pub(crate) const RIGHT: f64 = 18.0;
pub(crate) const BOTTOM: f64 = 36.0;
const ASPECT: f64 = 0.74;

/// A measured panel. Its origin is at its left, level with the top of its frame.
pub(crate) struct PanelCell<'a> {
    pub(crate) height: f64,
    /// How far the drawing reaches above the origin.
    pub(crate) overhang: f64,
    pub(crate) draw: Draw<'a>,
}

type Draw<'a> = Box<dyn Fn(&Area) -> Drawn + 'a>;

pub(crate) fn frame_height(cell_width: f64) -> f64 {
    (ASPECT * (cell_width - LEFT - RIGHT)).round()
}

/// What a panel with nothing to show says instead.
pub(crate) fn no_data(area: &Area, room: Rect) -> Drawn {
    let font = Label::font(11.5, Colour::FADED_INK).pos(Pos::new(HPos::Center, VPos::Center));
    area.draw_text("no data", &font, room.centre().fine())
}
