//! Lays out the title, the grid of lettered cells and the note.

use crate::canvas::{self, Area, Drawn, PagePoint, Text, fine};
use crate::cell::{LEFT, PanelCell};
use crate::description::{AnyPanel, Colour};
use crate::molecule;
use crate::plot::{Plot, heat};

const MARGIN: f64 = 12.0;
const ROW_GAP: f64 = 10.0;
const HEADING_SIZE: f64 = 11.5;

/// A figure that is measured, but not yet drawn.
pub(crate) struct FigureLayout<'a> {
    title: Text,
    note: Text,
    columns: usize,
    cell_width: f64,
    rows: Vec<PanelRow<'a>>,
}

struct PanelRow<'a> {
    cells: Vec<HeadedCell<'a>>,
    /// The room for headings and legends above the frames, which so stay aligned.
    overhang: f64,
    /// This includes the overhang and the gap underneath.
    height: f64,
}

struct HeadedCell<'a> {
    letter: Text,
    title: Vec<Text>,
    cell: PanelCell<'a>,
}

impl<'a> FigureLayout<'a> {
    pub(crate) fn new(title: &str, note: &str, columns: usize, panels: &'a [AnyPanel]) -> Self {
        let columns = columns.min(panels.len()).max(1);
        let cell_width = match columns {
            1 => 480.0,
            2 => 400.0,
            _ => 334.0,
        };
        let mut cells = panels.iter().enumerate().map(|(index, panel)| {
            let letter = if panels.len() > 1 { letter(index) } else { String::new() };
            HeadedCell::new(&letter, panel, cell_width)
        });
        let rows =
            panels.chunks(columns).map(|_| PanelRow::new(cells.by_ref().take(columns).collect()));
        Self {
            title: Text::marked_up(title, 15.0).bold(),
            note: Text::plain(note, 10.5).colour(Colour::FADED_INK),
            columns,
            cell_width,
            rows: rows.collect(),
        }
    }

    pub(crate) fn size(&self) -> [f64; 2] {
        let rows: f64 = self.rows.iter().map(|row| row.height).sum();
        let height = self.title_height() + rows + height(&self.lines(&self.note));
        [self.cell_width * self.columns as f64, height.ceil()].map(|side| side + 2.0 * MARGIN)
    }

    /// Each panel's left, top, width and height, as fractions of the figure's width and height.
    pub(crate) fn panel_areas(&self) -> Vec<[f64; 4]> {
        let [width, height] = self.size();
        let (mut areas, mut top) = (Vec::new(), MARGIN + self.title_height() - ROW_GAP / 2.0);
        for row in &self.rows {
            areas.extend((0..row.cells.len()).map(|column| {
                let left = MARGIN + self.cell_width * column as f64;
                [left / width, top / height, self.cell_width / width, row.height / height]
            }));
            top += row.height;
        }
        areas
    }

    pub(crate) fn svg(&self) -> String {
        canvas::document(&self.title, self.size(), |page| {
            let margin = fine(MARGIN);
            let page = page.margin(margin, margin, margin, margin);
            let (top, mut rest) = page.split_vertically(fine(self.title_height()));
            write(&top, &self.lines(&self.title), PagePoint::new(0.0, 0.0))?;
            for row in &self.rows {
                let (area, below) = rest.split_vertically(fine(row.height));
                for (cell, area) in row.cells.iter().zip(area.split_evenly((1, self.columns))) {
                    cell.draw(&area, row.overhang)?;
                }
                rest = below;
            }
            write(&rest, &self.lines(&self.note), PagePoint::new(0.0, 0.0))
        })
    }

    fn lines(&self, text: &Text) -> Vec<Text> {
        text.wrap(self.cell_width * self.columns as f64)
    }

    fn title_height(&self) -> f64 {
        height(&self.lines(&self.title)).ceil() + ROW_GAP
    }
}

impl<'a> PanelRow<'a> {
    fn new(cells: Vec<HeadedCell<'a>>) -> Self {
        // Whole pixels keep the frames sharp in the PNG.
        let overhang = cells.iter().map(HeadedCell::overhang).fold(0.0, f64::max).ceil();
        let depth = cells.iter().map(|headed| headed.cell.height).fold(0.0, f64::max).ceil();
        Self { cells, overhang, height: overhang + depth + ROW_GAP }
    }
}

impl<'a> HeadedCell<'a> {
    fn new(letter: &str, panel: &'a AnyPanel, width: f64) -> Self {
        let (title, cell) = match panel {
            AnyPanel::Plot(panel) => (&panel.title, Plot::new(panel, width).into_cell()),
            AnyPanel::HeatMap(map) => (&map.title, heat::cell(map, width)),
            AnyPanel::BallAndStick(model) => (&model.title, molecule::cell(model, width)),
        };
        let title = Text::marked_up(title, HEADING_SIZE).wrap(width - LEFT - 6.0);
        Self { letter: Text::plain(letter, HEADING_SIZE).bold(), title, cell }
    }

    fn overhang(&self) -> f64 {
        self.cell.overhang + height(&self.title).max(self.letter.line_height()) + 4.0
    }

    fn draw(&self, area: &Area, row_overhang: f64) -> Drawn {
        (self.cell.draw)(&area.margin(fine(row_overhang), 0, 0, 0))?;
        let top = row_overhang - self.overhang();
        area.draw(&self.letter.at(PagePoint::new(LEFT - 7.0 - self.letter.width(), top)))?;
        write(area, &self.title, PagePoint::new(LEFT, top))
    }
}

fn height(lines: &[Text]) -> f64 {
    lines.iter().map(Text::line_height).sum()
}

fn write(area: &Area, lines: &[Text], corner: PagePoint) -> Drawn {
    lines.iter().enumerate().try_for_each(|(index, line)| {
        area.draw(&line.at(PagePoint::new(corner.x, corner.y + index as f64 * line.line_height())))
    })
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
