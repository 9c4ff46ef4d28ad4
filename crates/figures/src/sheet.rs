//! Lays out the title, the grid of lettered cells and the note.

use crate::scene::{Point, Rect, Scene, Shape, Text};
use crate::{Colour, Figure};

const MARGIN: f64 = 12.0;
const ROW_GAP: f64 = 10.0;
const PANEL_TITLE_SIZE: f64 = 11.5;

/// A drawn panel, its origin at its top left. Any kind of panel that yields one fits the grid.
pub(crate) struct Cell {
    pub(crate) shapes: Vec<Shape>,
    pub(crate) height: f64,
    /// How far the shapes reach above the origin. Rows make room for it and so stay aligned.
    pub(crate) overhang: f64,
    /// Where the title starts, to line up with the content.
    pub(crate) indent: f64,
}

impl Cell {
    /// Puts the letter and the wrapped title on top.
    fn headed(mut self, letter: Option<String>, title: &str, width: f64) -> Self {
        let title = Text::marked_up(title, PANEL_TITLE_SIZE);
        let lines = title.wrap(width - self.indent - 6.0);
        self.overhang += lines.len().max(1) as f64 * title.line_height() + 4.0;
        let middle = |line: usize| (line as f64 + 0.5) * title.line_height() - self.overhang;
        if let Some(letter) = letter {
            let letter = Text::plain(&letter, PANEL_TITLE_SIZE).bold();
            self.shapes.push(letter.ending_at(self.indent - 7.0, middle(0)));
        }
        for (index, line) in lines.into_iter().enumerate() {
            self.shapes.push(line.starting_at(self.indent, middle(index)));
        }
        self
    }
}

/// What a panel with nothing to show says instead.
pub(crate) fn no_data(room: Rect) -> Shape {
    let centre = room.centre();
    Text::plain("no data", 11.5).colour(Colour::FADED_INK).centred_at(centre.x, centre.y)
}

pub(crate) fn compose(figure: &Figure) -> Scene {
    lay_out(figure).0
}

/// The scene, and each panel's left, top, width and height in it.
pub(crate) fn lay_out(figure: &Figure) -> (Scene, Vec<[f64; 4]>) {
    let columns = figure.columns.min(figure.panels.len()).max(1);
    let cell_width = match columns {
        1 => 480.0,
        2 => 400.0,
        _ => 334.0,
    };
    let width = cell_width * columns as f64;
    let mut scene = Scene {
        title: Text::marked_up(&figure.title, 15.0).bold(),
        width: width + 2.0 * MARGIN,
        height: MARGIN,
        shapes: Vec::new(),
    };
    let title = scene.title.clone();
    add_paragraph(&mut scene, &title);
    scene.height += ROW_GAP;
    let mut areas = Vec::new();
    for (row, panels) in figure.panels.chunks(columns).enumerate() {
        let cells = panels.iter().enumerate().map(|(column, panel)| {
            let letter = (figure.panels.len() > 1).then(|| letter(row * columns + column));
            panel.draw(cell_width).headed(letter, panel.title(), cell_width)
        });
        let top = scene.height - ROW_GAP / 2.0;
        add_row(&mut scene, cells.collect(), cell_width);
        let height = scene.height - ROW_GAP / 2.0 - top;
        areas.extend(
            (0..panels.len())
                .map(|column| [MARGIN + cell_width * column as f64, top, cell_width, height]),
        );
    }
    add_paragraph(&mut scene, &Text::plain(&figure.note, 10.5).colour(Colour::FADED_INK));
    scene.height = (scene.height + MARGIN).ceil();
    (scene, areas)
}

fn add_row(scene: &mut Scene, cells: Vec<Cell>, cell_width: f64) {
    let overhang = cells.iter().map(|cell| cell.overhang).fold(0.0, f64::max);
    // Whole units keep the frames sharp in the PNG.
    let top = (scene.height + overhang).ceil();
    for (column, cell) in cells.into_iter().enumerate() {
        let origin = Point::new(MARGIN + cell_width * column as f64, top);
        scene.height = scene.height.max(top + cell.height + ROW_GAP);
        scene.shapes.push(Shape::Group(origin, cell.shapes));
    }
}

fn add_paragraph(scene: &mut Scene, text: &Text) {
    for line in text.wrap(scene.width - 2.0 * MARGIN) {
        scene.shapes.push(line.starting_at(MARGIN, scene.height + text.line_height() / 2.0));
        scene.height += text.line_height();
    }
}

/// (a) to (z), then (aa), (ab) and so on.
fn letter(index: usize) -> String {
    let places = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1));
    let backwards: String = places.map(|rest| char::from(b'a' + (rest % 26) as u8)).collect();
    format!("({})", backwards.chars().rev().collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::letter;

    #[test]
    fn letters_continue_past_z() {
        assert_eq!([0, 25, 26, 27].map(letter), ["(a)", "(z)", "(aa)", "(ab)"]);
    }
}
