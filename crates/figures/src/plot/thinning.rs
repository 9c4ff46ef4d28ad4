//! Drops the points that no reader could see.

use crate::canvas::PagePoint;
use std::collections::HashSet;

/// A column is one pixel of the PNG wide.
const COLUMN: f64 = 0.5;

/// Keeps the highest and lowest of the successive points in each pixel column, so spikes survive.
pub(super) fn line(points: &[PagePoint]) -> Vec<PagePoint> {
    let leaps_to = |index: usize| {
        index == 0
            || index == points.len()
            || (points[index].x - points[index - 1].x).abs() > COLUMN
    };
    let mut kept = Vec::new();
    let mut start = 0;
    for run in points.chunk_by(same_column) {
        let end = start + run.len();
        let by_height = |a: &usize, b: &usize| points[*a].y.total_cmp(&points[*b].y);
        let mut indices = [
            leaps_to(start).then_some(start),
            (start..end).min_by(by_height),
            (start..end).max_by(by_height),
            leaps_to(end).then_some(end - 1),
        ];
        indices.sort_unstable();
        kept.extend(indices.into_iter().flatten().map(|index| points[index]));
        start = end;
    }
    kept.dedup();
    kept
}

/// The edge of a band: one point for each pixel column, at the `outermost` of its heights.
pub(super) fn envelope(points: &[PagePoint], outermost: fn(f64, f64) -> f64) -> Vec<PagePoint> {
    let merge = |run: &[PagePoint]| {
        PagePoint::new(run[0].x, run.iter().map(|point| point.y).fold(run[0].y, outermost))
    };
    points.chunk_by(same_column).map(merge).collect()
}

fn same_column(a: &PagePoint, b: &PagePoint) -> bool {
    (a.x / COLUMN).floor() == (b.x / COLUMN).floor()
}

/// Keeps the first of the items that fall in each square of the given side.
pub(super) fn scatter<T>(items: &mut Vec<T>, side: f64, place: impl Fn(&T) -> PagePoint) {
    let mut seen = HashSet::new();
    items.retain(|item| {
        let PagePoint { x, y } = place(item);
        seen.insert(((x / side) as i64, (y / side) as i64))
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thinned_line_keeps_its_ends_and_spikes() {
        let mut points: Vec<PagePoint> =
            (0..100_000).map(|i| PagePoint::new(f64::from(i) / 400.0, f64::from(i % 7))).collect();
        points[54_321].y = 99.0;
        let kept = line(&points);
        assert!(kept.len() < 1100);
        assert!([0, 54_321, 99_999].iter().all(|&index| kept.contains(&points[index])));
    }
}
