//! Properties of the painted picture.

use ladderlift_figures::{AnyPanel, Axis, Colour, Figure, HeatMap, Panel, Series, Style};
use resvg::tiny_skia::Pixmap;

const WHITE: [u8; 3] = [255; 3];

/// The colour at fractions of the way across and up the panel's frame.
fn painted(panel: impl Into<AnyPanel>) -> impl Fn(f64, f64) -> [u8; 3] {
    let figure = Figure::new("").panel(panel);
    let image = Pixmap::decode_png(&figure.png().unwrap()).unwrap();
    // The border is the first path of its width, written as `m left top h width v height …`.
    let svg = figure.svg();
    let border = svg.split_once(r#"stroke-width="18" d="m"#).unwrap().1;
    let numbers = border.split([' ', 'h', 'v']).take(4).map(|units| units.parse::<f64>().unwrap());
    let pixels = Vec::from_iter(numbers.map(|units| units / 10.0));
    move |across, up| {
        let (x, y) = (pixels[0] + across * pixels[2], pixels[1] + (1.0 - up) * pixels[3]);
        let pixel = image.pixel(x as u32, y as u32).unwrap();
        [pixel.red(), pixel.green(), pixel.blue()]
    }
}

fn in_unit_square(series: Series) -> Panel {
    let axis = Axis::new("").range(0.0, 1.0);
    Panel::new(axis.clone(), axis).series(series)
}

fn heat_map(rows: Vec<Vec<f64>>) -> HeatMap {
    let (x, y, colour) = (Axis::new(""), Axis::new(""), Axis::new("").range(0.0, 2.0));
    HeatMap {
        title: String::new(),
        x,
        y,
        colour,
        x_edges: (-3.1, 3.1),
        y_edges: (1.0, 7.0),
        rows,
        contours: Vec::new(),
    }
}

#[test]
fn a_line_that_leaves_the_frame_keeps_its_slope() {
    let series = Series::new([(0.0, 0.0), (1.0, 4.0)], Style::line(Colour::BLUE));
    let colour = painted(in_unit_square(series));
    assert_eq!(colour(0.125, 0.5), [0, 114, 178]);
    // Had its end been moved onto the frame, it would follow the diagonal.
    assert_eq!([colour(0.5, 0.5), colour(0.255, 1.02)], [WHITE; 2]);
}

#[test]
fn a_band_that_leaves_the_frame_keeps_its_edges() {
    let series = Series::new([(0.0, 0.0), (1.0, 4.0)], Style::line(Colour::BLUE)).band([0.4; 2]);
    let colour = painted(in_unit_square(series));
    assert_ne!(colour(0.2, 0.5), WHITE);
    assert_eq!([colour(0.5, 0.5), colour(0.3, 1.02)], [WHITE; 2]);
}

#[test]
fn rows_rise_and_cells_are_blank_or_clamped_as_their_values_demand() {
    let colour = painted(heat_map(vec![vec![-5.0, 1.0], vec![f64::INFINITY, 9.0]]));
    let cells = [(0.25, 0.25), (0.75, 0.25), (0.25, 0.75), (0.75, 0.75)].map(|(x, y)| colour(x, y));
    assert_eq!(cells, [[16, 20, 90], [186, 58, 132], WHITE, [240, 172, 30]]);
}

#[test]
fn a_full_grid_fills_the_frame_without_seams() {
    let row = |j: usize| (0..71).map(|i| ((i + j) % 2) as f64).collect();
    let colour = painted(heat_map((0..72).map(row).collect()));
    let places = || (5..595).map(|step| f64::from(step) / 600.0);
    let mut pixels = places().flat_map(|x| places().map(move |y| (x, y)));
    assert!(pixels.all(|(x, y)| [[16, 20, 90], [186, 58, 132]].contains(&colour(x, y))));
}
