//! Plots against β.

use ladderlift_figures::{Colour, Dash, Series, Style};
use ladderlift_tempering::Ladder;

use super::{AxisDefaults, Drawing, column, points};
use crate::stages::figure::layer::{Layer, rows_of};
use crate::stages::figure::look::Palette;
use crate::stages::figure::symbols::{label, symbol};
use crate::table::Table;

pub(super) fn weights(layer: &Layer, table: &Table) -> Drawing {
    let mut drawing = Drawing::new(
        AxisDefaults::new(label(layer.parameter())),
        AxisDefaults::new(format!("weight w({})", symbol(layer.parameter()))),
    );
    for (index, case) in layer.cases.iter().enumerate() {
        let rows: Vec<_> =
            table.rows().filter(|row| row.number("rungs") == case.rungs as f64).collect();
        let line = Style::line(if layer.cases.len() == 1 {
            Colour::BLACK
        } else {
            Colour::category(index)
        });
        let style = if case.rungs <= 64 {
            line.thin().marker(ladderlift_figures::Marker::Circle)
        } else {
            line
        };
        let series = Series::new(points(&rows, layer.parameter(), "weight"), style)
            .band(column(&rows, "error"));
        drawing.series.push(series.label(format!("K = {}", case.rungs)));
        drawing.doubtful |= rows.iter().any(|row| !row.flag("converged"));
    }
    drawing
}

pub(super) fn averages(layer: &Layer, table: &Table) -> Drawing {
    let (palette, system) = (Palette::new(layer, false), &layer.lineage.system);
    let mut drawing = Drawing::new(
        AxisDefaults::new(label(layer.parameter())),
        AxisDefaults::new(label(&layer.lineage.observables[0])),
    );
    let asked = table.rows().map(|row| row.number(layer.parameter()));
    let betas = Ladder::evenly_spaced(
        asked.clone().fold(f64::INFINITY, f64::min),
        asked.fold(f64::NEG_INFINITY, f64::max),
        600,
    );
    for observable in &layer.lineage.observables {
        if let Some((name, limit)) = system.limit(observable) {
            let style = Style::line(Colour::BLACK).dash(Dash::Dashed).thin();
            drawing.series.push(
                Series::new(betas.iter().map(|&beta| (beta, limit(beta))), style).label(name),
            );
        }
        let exact: Vec<_> = betas
            .iter()
            .filter_map(|&beta| Some((beta, system.exact(observable, beta)?)))
            .collect();
        if !exact.is_empty() {
            drawing
                .series
                .push(Series::new(exact, Style::line(Colour::GREY)).label("exact, finite size"));
        }
    }
    for (index, (case, observable)) in layer.curves().enumerate() {
        let look = palette.look(case, observable);
        // The cases take turns, so that their markers do not hide each other.
        let rows = rows_of(table, case, observable);
        let turns = if rows.len() >= 8 * layer.cases.len() { layer.cases.len() } else { 1 };
        let own: Vec<_> = rows.into_iter().skip(index % turns).step_by(turns).collect();
        drawing.mark(&own, [layer.parameter(), "value", "error"], look.points(), &look.label);
    }
    drawing
}
