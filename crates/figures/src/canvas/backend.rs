//! The drawing backend: it writes what plotters draws as SVG.

use super::svg::Svg;
use super::text::Text;
use super::units::{FINE, fine};
use crate::description::Colour;
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};
use std::convert::Infallible;

pub(super) type Written = Result<(), DrawingErrorKind<Infallible>>;

impl DrawingBackend for Svg {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size.map(|side| fine(side) as u32).into()
    }

    fn ensure_prepared(&mut self) -> Written {
        Ok(())
    }

    fn present(&mut self) -> Written {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Written {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(&mut self, a: BackendCoord, b: BackendCoord, pen: &S) -> Written {
        self.draw_path([a, b], pen)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        (left, top): BackendCoord,
        (right, bottom): BackendCoord,
        style: &S,
        filled: bool,
    ) -> Written {
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        self.shape(style, filled, |path| path.polyline(&corners));
        Ok(())
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        style: &S,
    ) -> Written {
        let mut points = Vec::from_iter(points);
        points.dedup();
        if points.len() > 1 {
            self.shape(style, false, |path| path.polyline(&points));
        }
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Written {
        let mut corners = Vec::from_iter(corners);
        if let Some(&first) = corners.first() {
            corners.push(first);
            self.shape(style, true, |path| path.polyline(&corners));
        }
        Ok(())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        filled: bool,
    ) -> Written {
        if !self.retouch.no_circles {
            self.shape(style, filled, |path| path.circle(centre, radius as i32));
        }
        Ok(())
    }

    /// All turned text reads upward, even on the right of a chart, where plotters turns it down.
    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        at: BackendCoord,
    ) -> Written {
        let text = Text::marked_up(text, style.size() / FINE);
        let text = text.colour(Colour(style.color().rgb.into()));
        let back = match style.anchor().h_pos {
            HPos::Left => 0,
            HPos::Center => fine(text.width() / 2.0),
            HPos::Right => fine(text.width()),
        };
        let to_middle = match style.anchor().v_pos {
            VPos::Top => Text::HALF_HEIGHT,
            VPos::Center => 0.0,
            VPos::Bottom => -Text::HALF_HEIGHT,
        };
        let down = |to_middle: f64| fine((to_middle + Text::HALF_DIGIT) * text.size);
        let (start, upward) = match style.transform() {
            FontTransform::Rotate270 => ((at.0 + down(to_middle), at.1 + back), true),
            FontTransform::Rotate90 => ((at.0 + down(-to_middle), at.1 + back), true),
            _ => ((at.0 - back, at.1 + down(to_middle)), false),
        };
        self.typeset(&text, start, upward);
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(
        &self,
        text: &str,
        style: &S,
    ) -> Result<(u32, u32), DrawingErrorKind<Infallible>> {
        let width = Text::marked_up(text, style.size()).width();
        Ok((width as u32, (2.0 * Text::HALF_HEIGHT * style.size()) as u32))
    }
}
