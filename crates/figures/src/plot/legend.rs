//! The entries of a legend, set in columns.

use super::ink;
use super::ruler::chart;
use crate::canvas::{Area, Drawn, Label, Rect, Retouched, Svg, Text, fine};
use crate::description::{Colour, Panel, Style};
use plotters::prelude::*;

const SIZE: f64 = 9.5;
/// Plotters fixes the height of a row at so many ems.
const ROW: f64 = 1.25;
const SAMPLE: f64 = 20.0;
const SAMPLE_GAP: f64 = 4.0;
const COLUMN_GAP: f64 = 9.0;
/// Further entries are only counted.
const MOST_ENTRIES: usize = 60;

pub(super) struct Legend {
    entries: Vec<(Label, Style)>,
    /// The width of each entry's label.
    widths: Vec<f64>,
    size: f64,
    /// The room for a sample, which is less if none is a line.
    sample: f64,
}

impl Legend {
    /// There is none if nothing has a label. A single column is never wider than `width`.
    pub(super) fn of(panel: &Panel, width: f64) -> Option<Self> {
        let series = panel.strips.iter().flat_map(|strip| &strip.series);
        let keys = panel.keys.iter().map(|(label, style)| (label, *style));
        let mut seen = std::collections::HashSet::new();
        let mut all = series
            .map(|series| (&series.label, series.style))
            .chain(keys)
            .filter(|(label, _)| !label.is_empty() && seen.insert(*label));
        let fitted = |label: &str| Label::fitted(label, SIZE, width - SAMPLE - SAMPLE_GAP);
        let shown = all.by_ref().take(MOST_ENTRIES);
        let mut entries = Vec::from_iter(shown.map(|(label, style)| (fitted(label), style)));
        if let more @ 1.. = all.count() {
            let blank = Style { line: None, ..Style::line(Colour::INK) };
            entries.push((fitted(&format!("and {more} more")), blank));
        }
        // Plotters sets a legend in one size.
        let size = entries.iter().map(|(label, _)| label.size).fold(SIZE, f64::min);
        entries.iter_mut().for_each(|(label, _)| label.size = size);
        let sample =
            if entries.iter().any(|(_, style)| style.line.is_some()) { SAMPLE } else { 8.0 };
        let widths = entries.iter().map(|(label, _)| label.width()).collect();
        (!entries.is_empty()).then_some(Self { entries, widths, size, sample })
    }

    /// The width and height of each arrangement, from one column to one row.
    pub(super) fn sizes(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> {
        (1..=self.entries.len()).map(|columns| {
            let rows = self.entries.len().div_ceil(columns);
            let width: f64 =
                self.widths.chunks(rows).map(|column| self.column_width(column) + COLUMN_GAP).sum();
            (width - COLUMN_GAP, rows as f64 * ROW * self.size)
        })
    }

    /// Fills a rectangle that has one of the legend's sizes. Plotters' legends have one column, so
    /// each of ours is the legend of an empty chart.
    pub(super) fn draw(&self, area: &Area, mut rect: Rect) -> Drawn {
        let top = fine((ROW / 2.0 - Text::HALF_HEIGHT) * self.size);
        let (rows, width) = ((rect.height() / (ROW * self.size)).round() as usize, self.sample);
        for (column, widths) in self.entries.chunks(rows).zip(self.widths.chunks(rows)) {
            let mut chart = chart(area, rect, &[], Default::default())?;
            for &(ref label, style) in column {
                chart
                    .draw_series(std::iter::empty::<Pixel<(f64, f64)>>())?
                    .label(&label.markup)
                    .legend(move |left| sample(left, style, width));
            }
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::Coordinate(0, top))
                .margin(0)
                .legend_area_size(fine(self.sample + SAMPLE_GAP))
                .label_font(Label::font(self.size, Colour::INK))
                .draw()?;
            rect.left += self.column_width(widths) + COLUMN_GAP;
        }
        Ok(())
    }

    fn column_width(&self, widths: &[f64]) -> f64 {
        self.sample + SAMPLE_GAP + widths.iter().copied().fold(0.0, f64::max)
    }
}

fn sample(left: (i32, i32), style: Style, width: f64) -> DynElement<'static, Svg, (i32, i32)> {
    let ends = if style.line.is_some() { vec![(0, 0), (fine(width), 0)] } else { Vec::new() };
    let line = PathElement::new(ends, ink::pen(style, 1.0));
    let line = EmptyElement::at(left) + Retouched::dashed(line, ink::dashes(style));
    match style.marker {
        Some(shape) => (line + ink::marker((fine(width / 2.0), 0), style, shape, 1.0)).into_dyn(),
        None => line.into_dyn(),
    }
}
