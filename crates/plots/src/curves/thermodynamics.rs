//! Plots against β.

use std::sync::Arc;

use ladderlift_figures::{Colour, Dash, Series, Style};
use ladderlift_records::{Average, ByCase, Weight};
use ladderlift_stage::{label, symbol};
use ladderlift_tempering::Ladder;

use crate::drawing::{AxisDefaults, Drawing, Point, in_turns};
use crate::layer::Layer;
use crate::look::Palette;

pub(crate) fn weights(layer: &Layer, table: &ByCase<Weight>) -> Drawing {
    let mut drawing = Drawing::new(
        AxisDefaults::new(label(layer.parameter())),
        AxisDefaults::new(format!("weight w({})", symbol(layer.parameter()))),
    );
    for (index, case) in layer.cases().iter().enumerate() {
        let rows = table.of(case);
        let line = Style::line(if layer.cases().len() == 1 {
            Colour::BLACK
        } else {
            Colour::category(index)
        });
        let style = if case.rungs <= 64 {
            line.thin().marker(ladderlift_figures::Marker::Circle)
        } else {
            line
        };
        let series = Series::new(rows.iter().map(|row| (row.beta, row.weight)), style)
            .band(rows.iter().map(|row| row.error));
        drawing.series.push(series.label(format!("K = {}{}", case.rungs, case.swept)));
        drawing.doubtful |= rows.iter().any(|row| !row.converged);
    }
    drawing
}

pub(crate) fn averages(layer: &Layer, table: &ByCase<Average>) -> Drawing {
    let palette = Palette::new(layer);
    let mut drawing = Drawing::new(
        AxisDefaults::new(label(layer.parameter())),
        AxisDefaults::new(label(&layer.lineage.observables[0])),
    );
    drawing.keys = palette.marker_keys();
    let asked = table.iter().map(|(_, row)| row.beta);
    let betas = Ladder::evenly_spaced(
        asked.clone().fold(f64::INFINITY, f64::min),
        asked.fold(f64::NEG_INFINITY, f64::max),
        600,
    );
    for observable in &layer.lineage.observables {
        if let Some((name, limit)) = layer.lineage.system().limit(observable) {
            let style = Style::line(Colour::BLACK).dash(Dash::Dashed).thin();
            drawing.series.push(
                Series::new(betas.iter().map(|&beta| (beta, limit(beta))), style).label(name),
            );
        }
        for model in layer.lineage.variants.chunk_by(|a, b| Arc::ptr_eq(&a.system, &b.system)) {
            let exact = betas
                .iter()
                .filter_map(|&beta| Some((beta, model[0].system.exact(observable, beta)?)));
            let exact: Vec<_> = exact.collect();
            if !exact.is_empty() {
                drawing.series.push(
                    Series::new(exact, Style::line(Colour::GREY)).label("exact, finite size"),
                );
            }
        }
    }
    for (index, (case, observable)) in layer.curves().enumerate() {
        let look = palette.look(case, observable);
        let own = in_turns(table.about(case, observable), index, layer.cases().len());
        let point = |row: &Average| Point {
            x: row.beta,
            y: row.value,
            error: row.error,
            reliable: row.reliable,
        };
        drawing.mark(own.map(point), look.points(), &look.label);
    }
    drawing
}
