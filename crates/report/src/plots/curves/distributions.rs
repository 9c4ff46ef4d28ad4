//! Plots of how the samples are distributed.

use std::collections::HashSet;

use ladderlift_figures::{Colour, Dash, Series, Style};
use ladderlift_reweighting::LARGEST_BIN_ERROR;
use ladderlift_stages::stage::{label, symbol};
use ladderlift_tables::records::{ByCase, ProfileBin, RUNGS, RungVisits, STEPS, Share};

use crate::plots::drawing::{AxisDefaults, Drawing, PlottedValue, guide, in_turns};
use crate::plots::layer::Layer;
use crate::plots::look::Palette;

pub(crate) fn occupancy(layer: &Layer, table: &ByCase<Share>) -> Drawing {
    let palette = Palette::new(layer);
    let y = AxisDefaults::new(format!("probability π({})", symbol(layer.parameter())))
        .starting_at_zero();
    let mut drawing = Drawing { keys: palette.keys(false), ..layer.along_ladder(y) };
    for (case, observable) in layer.curves() {
        let (rows, look) = (table.of(case), palette.look(case, observable));
        let point = |row: &Share| PlottedValue::new(row.beta, row.value, row.error, row.reliable);
        drawing.band(&Vec::from_iter(rows.iter().map(point)), look.line(), look.label);
        let flat = rows.iter().map(|row| (row.beta, row.exact));
        drawing.series.push(Series::new(flat, guide()).label("1/K"));
        let highest = rows.iter().map(|row| row.value).fold(0.0, f64::max);
        drawing.y.to =
            Some(drawing.y.to.unwrap_or(0.0).max(2.0 / case.rungs as f64).max(1.4 * highest));
    }
    drawing
}

pub(crate) fn visits(layer: &Layer, table: &ByCase<RungVisits>) -> Drawing {
    let palette = Palette::along(layer, RUNGS);
    let y = AxisDefaults::new("visits over the even share").starting_at_zero();
    let mut drawing = layer.along_ladder(y);
    for (case, observable) in layer.curves() {
        let counts = Vec::from_iter(table.of(case).iter().map(|row| row.count as f64));
        let even = counts.iter().sum::<f64>() / case.rungs as f64;
        let shares = counts.into_iter().map(|count| count / even);
        let curve = layer.lineage.betas(case).iter().copied().zip(shares);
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

/// A molecule's profile is a line with a band, in kcal/mol. A full turn of an angle is closed at both ends.
fn molecular_profile(layer: &Layer, table: &ByCase<ProfileBin>) -> Drawing {
    let palette = Palette::new(layer);
    let mut drawing = Drawing { keys: palette.keys(false), ..profile_axes(layer, "") };
    for (case, observable) in layer.curves() {
        let (rows, look) = (table.of(case), palette.look(case, observable));
        let (factor, unit) = layer.energy_unit(rows[0].beta);
        let mut curve: Vec<[f64; 3]> = rows
            .iter()
            .map(|row| [row.centre, factor * row.free_energy, factor * row.error])
            .collect();
        if let [first, second, .., last] = curve[..]
            && let Some(turn) = layer.lineage.system().period(observable).map(|own| own.length)
            && (last[0] + second[0] - 2.0 * first[0] - turn).abs() < 1e-6
        {
            curve.insert(0, [last[0] - turn, last[1], last[2]]);
            curve.push([first[0] + turn, first[1], first[2]]);
            let edge = 1.5 * first[0] - 0.5 * second[0];
            (drawing.x.from, drawing.x.to) = (Some(edge), Some(edge + turn));
        }
        drawing.y.label = format!("free energy {unit}");
        // Bins that rest on a few samples are only dotted.
        let firm = curve.iter().map(|&[x, y, error]| {
            (x, if error <= factor * LARGEST_BIN_ERROR { y } else { f64::NAN })
        });
        drawing.series.push(Series::new(
            curve.iter().map(|point| (point[0], point[1])),
            look.line().dash(Dash::Dotted).thin(),
        ));
        drawing.series.push(
            Series::new(firm, look.line())
                .band(curve.iter().map(|point| point[2]))
                .label(look.label),
        );
        drawing.doubtful |= rows.iter().all(|row| !row.reliable);
    }
    drawing
}

pub(crate) fn profile(layer: &Layer, table: &ByCase<ProfileBin>) -> Drawing {
    if layer.lineage.system().boltzmann().is_some() {
        return molecular_profile(layer, table);
    }
    let (palette, mut drawing) = (Palette::new(layer), profile_axes(layer, "free energy"));
    drawing.keys = palette.marker_keys();
    let mut models = HashSet::new();
    for (index, (case, observable)) in layer.curves().enumerate() {
        let (rows, look) = (table.of(case), palette.look(case, observable));
        // Each model of a sweep has a curve of its own.
        let is_first = models.insert(case.swept.without(STEPS).suffix());
        if is_first && rows.iter().any(|row| row.exact.is_finite()) {
            let exact = rows.iter().map(|row| (row.centre, row.exact));
            let style = Style::line(Colour::BLACK).thin();
            drawing.series.push(Series::new(exact, style).label("quadrature"));
        }
        let own = in_turns(Vec::from_iter(rows), index, layer.cases().len());
        let point = |row: &ProfileBin| {
            PlottedValue::new(row.centre, row.free_energy, row.error, row.reliable)
        };
        drawing.mark(own.map(point), look.points(), &look.label);
    }
    drawing
}

pub(crate) fn profile_error(layer: &Layer, table: &ByCase<ProfileBin>) -> Drawing {
    let palette = Palette::new(layer);
    let mut drawing =
        Drawing { keys: palette.keys(false), ..profile_axes(layer, "standard error of") };
    drawing.y.log = true;
    for (case, observable) in layer.curves() {
        let (rows, look) = (table.of(case), palette.look(case, observable));
        drawing.series.push(
            Series::new(rows.iter().map(|row| (row.centre, row.error)), look.line())
                .label(look.label),
        );
        drawing.doubtful |= rows.iter().all(|row| !row.reliable);
    }
    drawing
}
