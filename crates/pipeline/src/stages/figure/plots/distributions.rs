//! Plots of how the samples are distributed.

use std::f64::consts::TAU;

use ladderlift_figures::{Colour, Dash, Series, Style};

use super::{AxisDefaults, Drawing, column, energy_unit, points};
use crate::stages::figure::layer::{Layer, rows_of};
use crate::stages::figure::look::Palette;
use crate::stages::figure::symbols::{label, symbol};
use crate::stages::profile::LARGEST_ERROR;
use crate::table::Table;

pub(super) fn occupancy(layer: &Layer, table: &Table) -> Drawing {
    let palette = Palette::new(layer, false);
    let y = AxisDefaults::new(format!("probability π({})", symbol(layer.parameter())))
        .starting_at_zero();
    let mut drawing = Drawing {
        keys: palette.keys(false),
        ..Drawing::new(AxisDefaults::new(label(layer.parameter())), y)
    };
    for (case, observable) in layer.curves() {
        let (rows, look) = (rows_of(table, case, observable), palette.look(case, observable));
        let flat = Series::new(
            points(&rows, layer.parameter(), "exact"),
            Style::line(Colour::BLACK).dash(Dash::Dashed).thin(),
        );
        drawing.series.push(
            Series::new(points(&rows, layer.parameter(), "value"), look.line())
                .band(column(&rows, "error"))
                .label(look.label),
        );
        drawing.series.push(flat.label("1/K"));
        drawing.doubtful |= rows.iter().any(|row| !row.flag("reliable"));
        let highest = column(&rows, "value").into_iter().fold(0.0, f64::max);
        drawing.y.to =
            Some(drawing.y.to.unwrap_or(0.0).max(2.0 / case.rungs as f64).max(1.4 * highest));
    }
    drawing
}

pub(super) fn visits(layer: &Layer, table: &Table) -> Drawing {
    let palette = Palette::new(layer, true);
    let y = AxisDefaults::new("visits over the even share").starting_at_zero();
    let mut drawing = Drawing::new(AxisDefaults::new(label(layer.parameter())), y);
    for (case, observable) in layer.curves() {
        let counts = column(&rows_of(table, case, observable), "count");
        let even = counts.iter().sum::<f64>() / case.rungs as f64;
        let shares = counts.into_iter().map(|count| count / even);
        let curve = layer.lineage.ladders[&case.rungs].iter().copied().zip(shares);
        let look = palette.look(case, observable);
        drawing.series.push(Series::new(curve, Style::line(look.colour).thin()).label(look.label));
    }
    drawing
}

fn profile_axes(layer: &Layer, quantity: &str) -> Drawing {
    let coordinate = &layer.lineage.observables[0];
    Drawing::new(
        AxisDefaults::new(label(coordinate)),
        AxisDefaults::new(format!("{quantity} βF({})", symbol(coordinate))),
    )
}

/// Lines with bands, in kcal/mol. A full turn of an angle is closed at both ends.
fn molecular_profile(layer: &Layer, table: &Table) -> Drawing {
    let palette = Palette::new(layer, false);
    let mut drawing = Drawing { keys: palette.keys(false), ..profile_axes(layer, "") };
    for (case, observable) in layer.curves() {
        let (rows, look) = (rows_of(table, case, observable), palette.look(case, observable));
        let (factor, unit) = energy_unit(layer, &rows);
        let mut curve: Vec<[f64; 3]> = rows
            .iter()
            .map(|row| {
                [
                    row.number("centre"),
                    factor * row.number("free_energy"),
                    factor * row.number("error"),
                ]
            })
            .collect();
        if let [first, second, .., last] = curve[..]
            && layer.lineage.system.is_angle(observable)
            && (last[0] + second[0] - 2.0 * first[0] - TAU).abs() < 1e-6
        {
            curve.insert(0, [last[0] - TAU, last[1], last[2]]);
            curve.push([first[0] + TAU, first[1], first[2]]);
            let edge = 1.5 * first[0] - 0.5 * second[0];
            (drawing.x.from, drawing.x.to) = (Some(edge), Some(edge + TAU));
        }
        drawing.y.label = format!("free energy {unit}");
        // Bins that rest on a few samples are only dotted.
        let firm = curve
            .iter()
            .map(|&[x, y, error]| (x, if error <= factor * LARGEST_ERROR { y } else { f64::NAN }));
        drawing.series.push(Series::new(
            curve.iter().map(|point| (point[0], point[1])),
            look.line().dash(Dash::Dotted).thin(),
        ));
        drawing.series.push(
            Series::new(firm, look.line())
                .band(curve.iter().map(|point| point[2]))
                .label(look.label),
        );
        drawing.doubtful |= rows.iter().all(|row| !row.flag("reliable"));
    }
    drawing
}

pub(super) fn profile(layer: &Layer, table: &Table) -> Drawing {
    if layer.lineage.system.boltzmann().is_some() {
        return molecular_profile(layer, table);
    }
    let (palette, mut drawing) = (Palette::new(layer, false), profile_axes(layer, "free energy"));
    for (index, (case, observable)) in layer.curves().enumerate() {
        let (rows, look) = (rows_of(table, case, observable), palette.look(case, observable));
        if index == 0 && rows.iter().any(|row| row.number("exact").is_finite()) {
            drawing.series.push(
                Series::new(points(&rows, "centre", "exact"), Style::line(Colour::BLACK).thin())
                    .label("quadrature"),
            );
        }
        // The cases take turns, so that their markers do not hide each other.
        let own: Vec<_> = rows.into_iter().skip(index).step_by(layer.cases.len()).collect();
        drawing.mark(&own, ["centre", "free_energy", "error"], look.points(), &look.label);
    }
    drawing
}

pub(super) fn profile_error(layer: &Layer, table: &Table) -> Drawing {
    let palette = Palette::new(layer, false);
    let mut drawing =
        Drawing { keys: palette.keys(false), ..profile_axes(layer, "standard error of") };
    drawing.y.log = true;
    for (case, observable) in layer.curves() {
        let (rows, look) = (rows_of(table, case, observable), palette.look(case, observable));
        drawing
            .series
            .push(Series::new(points(&rows, "centre", "error"), look.line()).label(look.label));
        drawing.doubtful |= rows.iter().all(|row| !row.flag("reliable"));
    }
    drawing
}
