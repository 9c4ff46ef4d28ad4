//! Coloured cells, as rectangles that show no seams.
//!
//! A viewer lets the page shine through where two rectangles only touch. So cells are drawn from
//! dark to light, and each reaches a little way under the neighbours that will cover it.

use super::ruler::chart;
use crate::canvas::{Area, Drawn, Rect, fill};
use crate::description::Colour;
use plotters::element::Rectangle;

/// Cells of one shade share a path, which keeps the file small.
pub(super) const SHADES: f64 = 128.0;
/// Edges fall on whole pixels of the PNG, and finer cells are sampled.
const PIXEL: f64 = 0.5;

/// A row or column in view: its index, if it has one, and its ends as fractions.
type Stripe = (Option<usize>, f64, f64);

/// Fills `rect` with cells, and returns whether there are any.
///
/// `column` and `row` say which one lies at a fraction of the way across and up, and `shade` gives
/// their cell's place on the ramp.
pub(super) fn draw(
    area: &Area,
    rect: Rect,
    column: impl Fn(f64) -> Option<usize>,
    row: impl Fn(f64) -> Option<usize>,
    shade: impl Fn(usize, usize) -> Option<f64>,
) -> Drawn<bool> {
    let (columns, rows) = (stripes(rect.width(), column), stripes(rect.height(), row));
    let shade = |i: usize, j: usize| {
        let shade = shade(columns.get(i)?.0?, rows.get(j)?.0?)?;
        Some((shade.clamp(0.0, 1.0) * SHADES).round() / SHADES)
    };
    let mut cells = Vec::new();
    for (j, &(_, bottom, top)) in rows.iter().enumerate() {
        for (i, &(_, left, right)) in columns.iter().enumerate() {
            let Some(own) = shade(i, j) else { continue };
            let covered = |di: isize, dj: isize| {
                shade(i.wrapping_add_signed(di), j.wrapping_add_signed(dj)) >= Some(own)
            };
            // Reaching two ways also takes in the corner between them.
            let bare_corner = [(-1, -1), (-1, 1), (1, -1), (1, 1)]
                .into_iter()
                .any(|(di, dj)| covered(di, 0) && covered(0, dj) && !covered(di, dj));
            let reach = |di, dj| match (covered(di, dj), bare_corner) {
                (false, _) => 0.0,
                (true, true) => PIXEL,
                (true, false) => 3.0 * PIXEL,
            };
            // It never reaches beyond the neighbour.
            let (wide, high) = (rect.width(), rect.height());
            let left = (left - reach(-1, 0) / wide).max(columns[i.saturating_sub(1)].1);
            let bottom = (bottom - reach(0, -1) / high).max(rows[j.saturating_sub(1)].1);
            let right =
                (right + reach(1, 0) / wide).min(columns.get(i + 1).map_or(1.0, |next| next.2));
            let top = (top + reach(0, 1) / high).min(rows.get(j + 1).map_or(1.0, |next| next.2));
            cells.push((own, [(left, bottom), (right, top)]));
        }
    }
    cells.sort_by(|a, b| a.0.total_cmp(&b.0));
    let rectangle = |&(shade, corners)| Rectangle::new(corners, fill(Colour::ramp(shade)));
    chart(area, rect, &[], Default::default())?.draw_series(cells.iter().map(rectangle))?;
    Ok(!cells.is_empty())
}

fn stripes(side: f64, index_at: impl Fn(f64) -> Option<usize>) -> Vec<Stripe> {
    let count = (side / PIXEL).round();
    let pixels = (0..count as u32).map(f64::from);
    let pixels = Vec::from_iter(pixels.map(|pixel| (index_at((pixel + 0.5) / count), pixel)));
    let runs = pixels.chunk_by(|a, b| a.0 == b.0);
    runs.map(|run| (run[0].0, run[0].1 / count, (run[0].1 + run.len() as f64) / count)).collect()
}
