//! Lays out the title, the grid of lettered cells and the note.

use crate::plot::Plot;
use crate::scene::{Point, Scene, Shape, Text};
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

pub(crate) fn compose(figure: &Figure) -> Scene {
    let columns = figure.columns.min(figure.panels.len()).max(1);
    let cell_width = match columns {
        1 => 480.0,
        2 => 400.0,
        _ => 328.0,
    };
    let width = cell_width * columns as f64;
    let mut scene = Scene {
        title: Text::marked_up(&figure.title, 15.0).bold(),
        width: width + 2.0 * MARGIN,
        height: MARGIN,
        shapes: Vec::new(),
    };
    let title = scene.title.clone();
    scene.height += paragraph(&mut scene, &title, MARGIN, width) + ROW_GAP;
    for (row, panels) in figure.panels.chunks(columns).enumerate() {
        let mut cells = Vec::new();
        let mut heading_height = Text::plain("", PANEL_TITLE_SIZE).line_height();
        for (column, panel) in panels.iter().enumerate() {
            let left = MARGIN + cell_width * column as f64;
            let cell = Plot::new(panel, cell_width).into_cell();
            if figure.panels.len() > 1 {
                let letter = Text::plain(&letter(row * columns + column), PANEL_TITLE_SIZE).bold();
                let start = left + cell.indent - letter.width() - 7.0;
                paragraph(&mut scene, &letter, start, cell_width);
            }
            let title = Text::marked_up(&panel.title, PANEL_TITLE_SIZE);
            let room = cell_width - cell.indent - 6.0;
            heading_height =
                heading_height.max(paragraph(&mut scene, &title, left + cell.indent, room));
            cells.push((left, cell));
        }
        let overhang = cells
            .iter()
            .map(|(_, cell)| cell.overhang)
            .fold(0.0, f64::max);
        // Whole units keep the frames sharp in the PNG.
        let top = (scene.height + heading_height + overhang + 5.0).ceil();
        for (left, cell) in cells {
            scene.height = scene.height.max(top + cell.height + ROW_GAP);
            scene
                .shapes
                .push(Shape::Group(Point::new(left, top), cell.shapes));
        }
    }
    let note = Text::plain(&figure.note, 10.5).colour(Colour::FADED_INK);
    scene.height += paragraph(&mut scene, &note, MARGIN, width);
    scene.height = (scene.height + MARGIN).ceil();
    scene
}

/// Wraps text under what the scene holds so far, and returns the height that it takes.
fn paragraph(scene: &mut Scene, text: &Text, left: f64, width: f64) -> f64 {
    let mut height = 0.0;
    for line in text.wrap(width) {
        let middle = scene.height + height + text.line_height() / 2.0;
        scene.shapes.push(line.starting_at(left, middle));
        height += text.line_height();
    }
    height
}

/// (a) to (z), then (aa), (ab) and so on.
fn letter(index: usize) -> String {
    let places = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1));
    let backwards: String = places
        .map(|rest| char::from(b'a' + (rest % 26) as u8))
        .collect();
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
