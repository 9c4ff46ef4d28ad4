//! How the atoms of each element look.

use crate::canvas::{Area, Drawn, PagePoint, fill, fine, stroke};
use crate::description::Colour;
use plotters::element::Circle;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Element {
    pub(super) symbol: String,
}

impl Element {
    pub(super) fn new(symbol: &str) -> Self {
        let mut symbol = symbol.trim().to_ascii_lowercase();
        if let Some(initial) = symbol.get_mut(..1) {
            initial.make_ascii_uppercase();
        }
        Self { symbol }
    }

    /// The radius in typical bond lengths.
    pub(super) fn radius(&self) -> f64 {
        match self.symbol.as_str() {
            "H" | "D" => 0.2,
            "C" | "N" | "O" | "F" => 0.31,
            _ => 0.38,
        }
    }

    /// Corey, Pauling and Koltun's convention.
    fn colour(&self) -> Colour {
        Colour(match self.symbol.as_str() {
            "H" | "D" => [244, 244, 244],
            "C" => [112, 112, 112],
            "N" => [48, 98, 220],
            "O" => [226, 52, 40],
            "S" => [240, 214, 50],
            "P" => [245, 135, 30],
            "F" => [160, 222, 120],
            "Cl" => [50, 180, 80],
            "Br" => [150, 50, 40],
            "I" => [130, 40, 150],
            _ => [228, 160, 196],
        })
    }

    /// An outlined ball, lit from the upper left.
    pub(super) fn draw_ball(&self, area: &Area, centre: PagePoint, radius: f64) -> Drawn {
        let disc = |shift: f64, size: f64, style| {
            let centre = PagePoint::new(centre.x - shift * radius, centre.y - shift * radius);
            area.draw(&Circle::new(centre.fine(), fine(size * radius), style))
        };
        let glint = Colour(self.colour().0.map(|channel| channel + (255 - channel) / 2));
        disc(0.0, 1.0, fill(self.colour()))?;
        disc(0.32, 0.26, fill(glint))?;
        disc(0.0, 1.0, stroke(Colour::INK, (0.25 * radius).min(0.7)))
    }
}
