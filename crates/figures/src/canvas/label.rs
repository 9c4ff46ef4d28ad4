//! One line of markup, fitted to its room, for plotters to place.

use super::geometry::PagePoint;
use super::markup::{Letter, characters};
use super::text::Text;
use super::units::{FINE, fill};
use super::{Area, Drawn};
use crate::description::Colour;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{IntoFont, TextStyle};

#[derive(Clone)]
pub(crate) struct Label {
    pub(crate) markup: String,
    pub(crate) size: f64,
}

impl Label {
    /// If need be, the label is shrunk a little and then cut in the middle, since its end often
    /// holds a unit or a factor.
    pub(crate) fn fitted(markup: &str, size: f64, room: f64) -> Self {
        let mut label = Self { markup: markup.replace('\n', " "), size };
        if label.width() > room {
            label.size *= (room / label.width()).max(0.7);
        }
        let text = Text::marked_up(&label.markup, label.size);
        if text.width() > room + 1e-6 {
            let (letters, half) = (&text.letters, (room - label.size) / 2.0);
            let head = &letters[..text.count_within(letters.iter(), half)];
            let tail = &letters[letters.len() - text.count_within(letters.iter().rev(), half)..];
            label.markup = format!("{}…{}", written(head), written(tail));
        }
        label
    }

    pub(crate) fn width(&self) -> f64 {
        Text::marked_up(&self.markup, self.size).width()
    }

    pub(crate) fn font(size: f64, colour: Colour) -> TextStyle<'static> {
        (super::font::FAMILY, size * FINE).into_font().color(&fill(colour).color)
    }

    pub(crate) fn draw_centred(&self, area: &Area, centre: PagePoint) -> Drawn {
        let font = Self::font(self.size, Colour::INK).pos(Pos::new(HPos::Center, VPos::Center));
        area.draw_text(&self.markup, &font, centre.fine())
    }
}

/// Markup for the letters, in which scripts no longer nest.
fn written(letters: &[Letter]) -> String {
    let runs = letters.chunk_by(|a, b| a.level == b.level).map(|run| {
        let content = characters(run);
        match run[0].level.rise {
            0.0 => content,
            ..0.0 => format!("_{{{content}}}"),
            _ => format!("^{{{content}}}"),
        }
    });
    runs.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fitted_text_keeps_both_ends_within_the_width() {
        let label = Label::fitted(&format!("E_{{p}}{}(10^{{3}})", "-".repeat(200)), 10.0, 80.0);
        assert!(label.width() <= 80.0);
        assert!(label.markup.starts_with("E_{p}") && label.markup.ends_with("(10^{3})"));
    }
}
