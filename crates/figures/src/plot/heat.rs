//! Draws a heat map: a square of cells, with a colour bar on its right.

use super::frame::Frame;
use super::scale::Scale;
use super::{axes, colour_bar, contours, grid};
use crate::canvas::{Area, Drawn, Rect};
use crate::cell::{BOTTOM, LEFT, PanelCell, frame_height, no_data};
use crate::description::HeatMap;
use plotters::chart::LabelAreaPosition::{Bottom, Left};

pub(crate) fn cell(map: &HeatMap, cell_width: f64) -> PanelCell<'_> {
    let side = frame_height(cell_width);
    let frame = Frame {
        rect: Rect::new(LEFT, 0.0, side, side),
        x: Scale::for_edges(&map.x, map.x_edges),
        y: Scale::for_edges(&map.y, map.y_edges),
        zoom: 1.0,
    };
    PanelCell {
        height: side + BOTTOM,
        overhang: 0.0,
        draw: Box::new(move |area| draw(area, map, &frame)),
    }
}

fn draw(area: &Area, map: &HeatMap, frame: &Frame) -> Drawn {
    let values = map.rows.iter().flatten().copied().filter(|value| value.is_finite());
    let colours = Scale::fit(&map.colour, values.clone(), 0.0);
    let columns = map.rows.iter().map(Vec::len).max().unwrap_or(0);
    let has_cells = grid::draw(
        area,
        frame.rect,
        |across| index(frame.x.value(across), map.x_edges, columns),
        |up| index(frame.y.value(up), map.y_edges, map.rows.len()),
        |column, row| {
            let value = map.rows[row].get(column).filter(|value| value.is_finite())?;
            Some(colours.fraction(*value))
        },
    )?;
    if !has_cells {
        no_data(area, frame.rect)?;
    }
    contours::draw(area, map, frame)?;
    let (x, y) = (frame.x_ruler(&map.x), frame.y_ruler(&map.y));
    axes::outward_ticks(area, frame, [&x, &y], &[Bottom, Left])?;
    axes::border(area, frame)?;
    axes::bottom_labels(area, frame, &x)?;
    axes::left_labels(area, frame, &y, y.label_width())?;
    colour_bar::draw(area, &map.colour, colours, values, frame.rect)
}

/// Which of `count` equal cells between the edges holds the value.
fn index(value: f64, (first, last): (f64, f64), count: usize) -> Option<usize> {
    let position = (value - first) / (last - first) * count as f64;
    ((last - first).is_finite() && (0.0..count as f64).contains(&position))
        .then_some(position as usize)
}
