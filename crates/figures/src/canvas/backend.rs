//! The drawing backend: it writes what plotters draws as SVG.

use super::font::FAMILY;
use super::path::Path;
use super::text::Text;
use super::units::{FINE, fine};
use crate::description::Colour;
use crate::escape::escape;
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};
use std::convert::Infallible;

pub(super) type Written = Result<(), DrawingErrorKind<Infallible>>;

pub(crate) struct Svg {
    title: String,
    size: [f64; 2],
    elements: String,
    /// The last path and its attributes. Shapes that follow in the same style join it.
    open: (String, Path),
    pub(super) retouch: Retouch,
}

/// What plotters' styles cannot say.
#[derive(Clone, Copy, Default)]
pub(super) struct Retouch {
    /// Lengths of dash and gap in turn; empty for a solid line.
    pub(super) dashes: &'static [f64],
    pub(super) no_circles: bool,
}

impl Svg {
    pub(super) fn new(title: &str, size: [f64; 2]) -> Self {
        let (elements, open, retouch) = Default::default();
        Self { title: escape(title), size, elements, open, retouch }
    }

    pub(super) fn document(&self) -> String {
        let Self { title, size: [width, height], elements, .. } = self;
        let ((right, bottom), last) = (self.get_size(), self.open_element());
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {right} {bottom}" role="img" font-family="'{FAMILY}',Verdana,sans-serif" stroke-linejoin="round">
<title>{title}</title>
{elements}{last}</svg>
"#
        )
    }

    /// Each run is held to its measured length, so the layout survives a substituted font.
    pub(super) fn typeset(&mut self, text: &Text, (x, y): BackendCoord, upward: bool) {
        self.close_path();
        let mut style = format!(r#"fill="{}""#, hex(text.colour.0.into()));
        if text.bold {
            style += r#" font-weight="bold""#;
        }
        if upward {
            style += &format!(r#" transform="rotate(-90 {x} {y})""#);
        }
        for run in text.runs() {
            let spaced = format!(" {} ", run.content).contains("  ");
            self.elements += &format!(
                "<text x=\"{}\" y=\"{}\" font-size=\"{}\" textLength=\"{}\" {style}{}>{}</text>\n",
                x + fine(run.offset.x),
                y + fine(run.offset.y),
                fine(run.size),
                fine(run.width),
                if spaced { r#" xml:space="preserve""# } else { "" },
                escape(&run.content),
            );
        }
    }

    fn shape(&mut self, style: &impl BackendStyle, filled: bool, add: impl FnOnce(&mut Path)) {
        let BackendColor { rgb, alpha } = style.color();
        if alpha == 0.0 {
            return;
        }
        let mut attributes = match filled {
            true => format!(r#"fill="{}""#, hex(rgb)),
            false => self.stroke(hex(rgb), style.stroke_width()),
        };
        if alpha < 1.0 {
            attributes += &format!(r#" fill-opacity="{alpha}""#);
        }
        // Translucent shapes darken each other only as separate paths.
        if attributes != self.open.0 || alpha < 1.0 {
            self.close_path();
            self.open.0 = attributes;
        }
        add(&mut self.open.1);
    }

    fn stroke(&self, colour: String, width: u32) -> String {
        let solid = format!(r#"fill="none" stroke="{colour}" stroke-width="{width}""#);
        let dashes = Vec::from_iter(self.retouch.dashes.iter().map(|&dash| fine(dash).to_string()));
        match dashes.is_empty() {
            true => solid,
            false => format!(r#"{solid} stroke-dasharray="{}""#, dashes.join(" ")),
        }
    }

    fn open_element(&self) -> String {
        let (attributes, Path { steps, .. }) = &self.open;
        if steps.is_empty() {
            String::new()
        } else {
            format!("<path {attributes} d=\"{steps}\"/>\n")
        }
    }

    fn close_path(&mut self) {
        self.elements += &self.open_element();
        self.open = Default::default();
    }
}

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
        match style.transform() {
            FontTransform::Rotate270 => {
                self.typeset(&text, (at.0 + down(to_middle), at.1 + back), true)
            }
            FontTransform::Rotate90 => {
                self.typeset(&text, (at.0 + down(-to_middle), at.1 + back), true)
            }
            _ => self.typeset(&text, (at.0 - back, at.1 + down(to_middle)), false),
        }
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

fn hex((red, green, blue): (u8, u8, u8)) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
