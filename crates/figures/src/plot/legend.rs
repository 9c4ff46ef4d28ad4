//! The entries of a legend, set in columns.

use super::ink;
use crate::scene::{Point, Rect, Shape, Text};
use crate::{Panel, Style};

const ROW: f64 = 12.5;
const SAMPLE: f64 = 20.0;
const SAMPLE_GAP: f64 = 4.0;
const COLUMN_GAP: f64 = 9.0;

pub(super) struct Legend {
    entries: Vec<(Text, Style)>,
    /// The room for a sample, which is less if none is a line.
    sample: f64,
}

impl Legend {
    /// `None` if nothing has a label. A single column is never wider than `width`.
    pub(super) fn of(panel: &Panel, width: f64) -> Option<Self> {
        let series = panel.strips.iter().flat_map(|strip| &strip.series);
        let keys = panel.keys.iter().map(|(label, style)| (label, *style));
        let mut seen = std::collections::HashSet::new();
        let entries: Vec<(Text, Style)> = series
            .map(|series| (&series.label, series.style))
            .chain(keys)
            .filter(|(label, _)| !label.is_empty() && seen.insert(*label))
            .map(|(label, style)| {
                (Text::marked_up(label, 9.5).fitted(width - SAMPLE - SAMPLE_GAP), style)
            })
            .collect();
        let sample =
            if entries.iter().any(|(_, style)| style.line.is_some()) { SAMPLE } else { 8.0 };
        (!entries.is_empty()).then_some(Self { entries, sample })
    }

    /// The width and height of each arrangement, from one column to one row.
    pub(super) fn sizes(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> {
        (1..=self.entries.len()).map(|columns| {
            let rows = self.entries.len().div_ceil(columns);
            let width: f64 = self
                .entries
                .chunks(rows)
                .map(|column| self.column_width(column) + COLUMN_GAP)
                .sum();
            (width - COLUMN_GAP, rows as f64 * ROW)
        })
    }

    /// Fills a rectangle that has one of the legend's sizes.
    pub(super) fn draw(&self, rect: Rect) -> Vec<Shape> {
        let mut shapes = Vec::new();
        let mut left = rect.left;
        for column in self.entries.chunks((rect.height() / ROW).round() as usize) {
            for (row, (label, style)) in column.iter().enumerate() {
                let y = rect.top + (row as f64 + 0.5) * ROW;
                let along = |fraction: f64| Point::new(left + fraction * self.sample, y);
                if let Some(dash) = style.line {
                    shapes.push(Shape::Lines(
                        vec![vec![along(0.0), along(1.0)]],
                        ink::pen(*style, dash, 1.0),
                    ));
                }
                if let Some(marker) = style.marker {
                    shapes.push(ink::markers(*style, marker, vec![along(0.5)], 1.0));
                }
                shapes.push(label.clone().starting_at(left + self.sample + SAMPLE_GAP, y));
            }
            left += self.column_width(column) + COLUMN_GAP;
        }
        shapes
    }

    fn column_width(&self, column: &[(Text, Style)]) -> f64 {
        self.sample + SAMPLE_GAP + column.iter().map(|(label, _)| label.width()).fold(0.0, f64::max)
    }
}
