//! An SVG document, while it is being written.

use super::font::FAMILY;
use super::markup::characters;
use super::path::Path;
use super::text::Text;
use super::units::fine;
use crate::escape::escape;
use plotters_backend::{BackendColor, BackendCoord, BackendStyle};

pub(crate) struct Svg {
    title: String,
    pub(super) size: [f64; 2],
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

    pub(super) fn document(&mut self) -> String {
        self.close_path();
        let Self { title, size: [width, height], elements, .. } = self;
        let [right, bottom] = [*width, *height].map(fine);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {right} {bottom}" role="img" font-family="'{FAMILY}',Verdana,sans-serif" stroke-linejoin="round">
<title>{title}</title>
{elements}</svg>
"#
        )
    }

    /// Each run is held to its measured length, so the layout survives a substituted font.
    pub(super) fn typeset(&mut self, text: &Text, (x, y): BackendCoord, upward: bool) {
        let mut style = format!(r#"fill="{}""#, hex(text.colour.0.into()));
        if text.bold {
            style += r#" font-weight="bold""#;
        }
        if upward {
            style += &format!(r#" transform="rotate(-90 {x} {y})""#);
        }
        let mut offset = 0.0;
        for run in text.letters.chunk_by(|a, b| a.level == b.level) {
            self.close_path();
            let (content, level, width) = (characters(run), run[0].level, text.width_of(run));
            let spaced = format!(" {content} ").contains("  ");
            self.elements += &format!(
                "<text x=\"{}\" y=\"{}\" font-size=\"{}\" textLength=\"{}\" {style}{}>{}</text>\n",
                x + fine(offset),
                y + fine(-level.rise * text.size),
                fine(level.scale * text.size),
                fine(width),
                if spaced { r#" xml:space="preserve""# } else { "" },
                escape(&content),
            );
            offset += width;
        }
    }

    pub(super) fn shape(
        &mut self,
        style: &impl BackendStyle,
        filled: bool,
        add: impl FnOnce(&mut Path),
    ) {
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

    fn close_path(&mut self) {
        let (attributes, Path { steps, .. }) = std::mem::take(&mut self.open);
        if !steps.is_empty() {
            self.elements += &format!("<path {attributes} d=\"{steps}\"/>\n");
        }
    }
}

fn hex((red, green, blue): (u8, u8, u8)) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
