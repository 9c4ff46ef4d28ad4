//! What plotters draws on: an SVG backend that typesets our markup.
//!
//! Lengths are in SVG pixels, and y points down. Plotters counts in whole numbers, so it is handed
//! finer units.

mod backend;
mod font;
mod geometry;
mod label;
mod line;
mod markup;
mod path;
mod retouched;
mod svg;
mod text;
mod units;

use crate::description::Colour;
pub(crate) use font::font_file;
pub(crate) use geometry::{PagePoint, Rect, edges, encloses};
pub(crate) use label::Label;
use plotters::coord::Shift;
use plotters::prelude::*;
pub(crate) use retouched::Retouched;
use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;
pub(crate) use svg::Svg;
pub(crate) use text::Text;
pub(crate) use units::{fill, fine, stroke};

pub(crate) type Area = DrawingArea<Svg, Shift>;
pub(crate) type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<Infallible>>;

/// The SVG of what `draw` puts on a white page.
pub(crate) fn document(title: &Text, size: [f64; 2], draw: impl FnOnce(&Area) -> Drawn) -> String {
    let svg = Rc::new(RefCell::new(Svg::new(&title.content(), size)));
    let page = Area::from(&svg);
    let drawn = page.fill(&fill(Colour::WHITE).color).and_then(|()| draw(&page));
    drawn.expect("writing to a string cannot fail");
    svg.borrow_mut().document()
}

/// The area that covers `rect`, whose edges plotters counts as inside.
pub(crate) fn part(area: &Area, rect: Rect) -> Area {
    let [(left, top), (right, bottom)] = rect.fine();
    area.clone().shrink((left, top), (right - left + 1, bottom - top + 1))
}
