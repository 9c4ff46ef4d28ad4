use super::trace::Trace;
use super::*;
use crate::description::{Axis, Colour, Series, Style};

const BAND: f64 = 0.1;
const CURVES: [fn(f64) -> f64; 5] =
    [|x| x, |x| (-8.0 * x).exp(), |x| 4.0 * x * (1.0 - x), |x| (40.0 * x).sin(), |_| 0.5];

fn samples(curve: fn(f64) -> f64) -> impl Iterator<Item = (f64, f64)> {
    (0..=500).map(|step| f64::from(step) / 500.0).map(move |x| (x, curve(x)))
}

fn panel(curve: fn(f64) -> f64, y: Axis, entries: usize) -> Panel {
    let style = Style::line(Colour::BLUE);
    let series = Series::new(samples(curve), style).band(std::iter::repeat(BAND));
    let panel = Panel::new(Axis::new("x"), y).series(series);
    (0..entries).fold(panel, |panel, index| panel.key(format!("entry {index}"), style))
}

fn hides(plot: &Plot, rect: Rect, curve: fn(f64) -> f64) -> bool {
    let frame = plot.layers[0].frame;
    let mut points =
        samples(curve).flat_map(|(x, y)| [y - BAND, y, y + BAND].map(|y| frame.locate(x, y)));
    points.any(|point| frame.rect.contains(point) && rect.contains(point))
}

#[test]
fn a_legend_covers_no_data() {
    for curve in CURVES {
        for entries in [1, 3, 8] {
            for y in [Axis::new("y"), Axis::new("y").range(0.0, 1.0)] {
                let panel = panel(curve, y, entries);
                let plot = Plot::new(&panel, 334.0);
                assert!(!hides(&plot, plot.legend.as_ref().unwrap().1, curve));
            }
        }
    }
}

#[test]
fn a_set_top_end_stays_and_the_legend_moves_above() {
    let panel = panel(CURVES[3], Axis::new("y").range(-1.0, 1.0), 4);
    let plot = Plot::new(&panel, 334.0);
    assert_eq!(plot.layers[0].frame.y.high, 1.0);
    assert!(plot.legend.unwrap().1.bottom < plot.layers[0].frame.rect.top);
}

#[test]
fn an_inset_keeps_clear_of_a_decay_and_of_the_legend() {
    let panel = panel(CURVES[1], Axis::new("y"), 4).inset(Axis::new(""), Axis::new("").log());
    let plot = Plot::new(&panel, 334.0);
    let inset = plot.inset.unwrap();
    assert!(!hides(&plot, inset, CURVES[1]));
    assert!(!inset.overlaps(plot.legend.unwrap().1));
}

#[test]
fn an_inset_keeps_clear_of_decays_that_fill_every_corner() {
    let curves: [fn(f64) -> f64; 2] = [|x| (-0.4 * x).exp(), CURVES[1]];
    let panel = panel(curves[0], Axis::new("y"), 0)
        .series(Series::new(samples(curves[1]), Style::line(Colour::GREEN)))
        .inset(Axis::new(""), Axis::new("").log());
    let plot = Plot::new(&panel, 334.0);
    assert!(curves.iter().all(|&curve| !hides(&plot, plot.inset.unwrap(), curve)));
}

#[test]
fn lines_and_bands_stay_inside_the_frame() {
    let panel = panel(CURVES[3], Axis::new("y").range(-0.5, 0.5), 0);
    let TracedStrip { frame, data } = &Plot::new(&panel, 334.0).layers[0];
    let Trace { lines, bands, .. } = &data[0];
    assert!(!lines.is_empty() && !bands.is_empty());
    let mut points = lines.iter().chain(bands).flatten();
    assert!(points.all(|&point| frame.rect.grown(0.01).contains(point)));
}

#[test]
fn undrawable_points_break_the_line() {
    let values = [1.0, 2.0, f64::NAN, 2.0, 3.0, 0.0, 4.0, 5.0];
    for (y, pieces) in [(Axis::new("y"), 2), (Axis::new("y").log(), 3)] {
        let series = Series::new((0..).map(f64::from).zip(values), Style::line(Colour::BLUE));
        let panel = Panel::new(Axis::new("x"), y).series(series);
        let data = &Plot::new(&panel, 334.0).layers[0].data;
        assert_eq!(data[0].lines.len(), pieces);
    }
}

#[test]
fn strips_on_one_scale_give_a_value_the_same_height() {
    let higher = Series::new(samples(|x| x + 3.0), Style::line(Colour::BLUE));
    let panel = panel(|x| x, Axis::new("y"), 0).below(Axis::new("y"), vec![higher]).one_scale();
    let plot = Plot::new(&panel, 334.0);
    let height = |strip: usize| {
        let frame = plot.layers[strip].frame;
        frame.fractions(frame.locate(0.5, 2.0)).1
    };
    assert!((height(0) - height(1)).abs() < 1e-9);
}
