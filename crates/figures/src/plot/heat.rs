//! Draws a heat map: a square of cells, with a colour bar on its right.

use super::frame::Frame;
use super::scale::Scale;
use super::{BOTTOM, LEFT, colour_bar, frame_height};
use crate::scene::{Picture, Point, Rect, Shape};
use crate::sheet::{Cell, no_data};
use crate::{Colour, HeatMap};

pub(crate) fn draw(map: &HeatMap, cell_width: f64) -> Cell {
    let side = frame_height(cell_width);
    let frame = Frame {
        named_rows: false,
        rect: Rect::new(LEFT, 0.0, side, side),
        x: Scale::for_edges(&map.x, map.x_edges),
        y: Scale::for_edges(&map.y, map.y_edges),
        zoom: 1.0,
    };
    let values = map.rows.iter().flatten().copied().filter(|value| value.is_finite());
    let colours = Scale::for_colour(&map.colour, values.clone());
    let columns = map.rows.iter().map(Vec::len).max().unwrap_or(0);
    let cells = Picture::sample(frame.rect, |Point { x, y }| {
        let row = &map.rows[index(frame.y.value(y), map.y_edges, map.rows.len())?];
        let value = *row.get(index(frame.x.value(x), map.x_edges, columns)?)?;
        value.is_finite().then(|| Colour::ramp(colours.fraction(value)))
    });

    let mut shapes = vec![cells.map_or_else(|| no_data(frame.rect), Shape::Picture)];
    shapes.extend(frame.outward_border());
    shapes.extend(frame.x_labels(&map.x));
    shapes.extend(frame.y_labels(&map.y, frame.y_tick_label_width()));
    shapes.extend(colour_bar::draw(&map.colour, colours, values, frame.rect));
    Cell { shapes, height: side + BOTTOM, overhang: 0.0, indent: LEFT }
}

/// Which of `count` equal cells between the edges holds the value.
fn index(value: f64, (first, last): (f64, f64), count: usize) -> Option<usize> {
    let position = (value - first) / (last - first) * count as f64;
    ((last - first).is_finite() && (0.0..count as f64).contains(&position))
        .then_some(position as usize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Axis;

    fn map(colour: Axis, rows: Vec<Vec<f64>>) -> HeatMap {
        HeatMap::new(Axis::new(""), Axis::new(""), colour).cells((-3.1, 3.1), (1.0, 7.0), rows)
    }

    /// From the top left, in reading order.
    fn pixels(map: &HeatMap) -> Vec<Option<Colour>> {
        match &draw(map, 334.0).shapes[0] {
            Shape::Picture(picture) => picture.colours(),
            _ => panic!("the cells are drawn first"),
        }
    }

    #[test]
    fn rows_rise_and_cells_are_blank_or_clamped_as_their_values_demand() {
        let rows = vec![vec![-5.0, 1.0], vec![f64::INFINITY, 9.0]];
        let pixels = pixels(&map(Axis::new("").range(0.0, 2.0), rows));
        let (side, count) = (pixels.len().isqrt(), pixels.len());
        let corners = [0, side - 1, count - side, count - 1].map(|corner| pixels[corner]);
        let ramp = |fraction| Some(Colour::ramp(fraction));
        assert_eq!(corners, [None, ramp(1.0), ramp(0.0), ramp(0.5)]);
    }

    #[test]
    fn a_full_grid_fills_the_frame_without_seams() {
        let map = map(Axis::new("").range(0.0, 2.0), vec![vec![1.0; 71]; 72]);
        assert!(pixels(&map).iter().all(|&pixel| pixel == Some(Colour::ramp(0.5))));
    }
}
