//! Lines of equal value on a heat map, by marching squares between the centres of its cells.

use plotters::element::PathElement;

use super::frame::Frame;
use crate::canvas::{Area, Drawn, stroke};
use crate::description::{Colour, HeatMap};

type Point = (f64, f64);

pub(super) fn draw(area: &Area, map: &HeatMap, frame: &Frame) -> Drawn {
    let columns = map.rows.iter().map(Vec::len).max().unwrap_or(0);
    let along = |(first, last): (f64, f64), count: usize, cell: f64| {
        first + (last - first) * (cell + 0.5) / count as f64
    };
    let place = |(column, row): Point| {
        (along(map.x_edges, columns, column), along(map.y_edges, map.rows.len(), row))
    };
    let is_inside = |&(x, y): &Point| {
        [frame.x.fraction(x), frame.y.fraction(y)].iter().all(|own| (0.0..=1.0).contains(own))
    };
    for ends in map
        .contours
        .iter()
        .flat_map(|&level| segments(&map.rows, level))
        .map(|ends| ends.map(place))
    {
        if ends.iter().all(is_inside) {
            area.draw(&PathElement::new(
                ends.map(|(x, y)| frame.locate(x, y).fine()),
                stroke(Colour::INK, 0.5),
            ))?;
        }
    }
    Ok(())
}

/// The pieces of one `level`'s lines, in columns and rows. A square with a blank corner has none.
fn segments(rows: &[Vec<f64>], level: f64) -> Vec<[Point; 2]> {
    let mut all = Vec::new();
    for (row, column) in
        (0..rows.len()).flat_map(|row| (0..rows[row].len()).map(move |column| (row, column)))
    {
        let corners = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1)];
        let value = |(column, row): (usize, usize)| {
            rows.get(row)?.get(column).copied().filter(|own: &f64| own.is_finite())
        };
        let [Some(a), Some(b), Some(c), Some(d)] = corners.map(value) else { continue };
        let crossing = |side: usize| {
            let ([from, to], [start, end]) = (
                [side, (side + 1) % 4].map(|at| [a, b, c, d][at]),
                [side, (side + 1) % 4].map(|at| corners[at]),
            );
            let between = |start: usize, end: usize| {
                start as f64 + (end as f64 - start as f64) * (level - from) / (to - from)
            };
            ((from < level) != (to < level))
                .then(|| (between(start.0, end.0), between(start.1, end.1)))
        };
        all.extend_from_slice(Vec::from_iter((0..4).filter_map(crossing)).as_chunks().0);
    }
    all
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_contour_of_a_cone_is_a_circle() {
        let height = |(x, y): (f64, f64)| f64::hypot(x - 10.0, y - 10.0);
        let rows = Vec::from_iter(
            (0..21).map(|y| (0..21).map(|x| height((f64::from(x), f64::from(y)))).collect()),
        );
        let segments = super::segments(&rows, 6.3);
        assert!(segments.as_flattened().iter().all(|&end| (height(end) - 6.3).abs() < 0.03));
        let length: f64 = segments.iter().map(|[a, b]| f64::hypot(a.0 - b.0, a.1 - b.1)).sum();
        assert!((length / (6.3 * std::f64::consts::TAU) - 1.0).abs() < 0.01);
    }
}
