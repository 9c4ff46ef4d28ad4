//! Plots against β.

use std::sync::Arc;

use ladderlift_figures::{Colour, Marker, Series, Style};
use ladderlift_stages::stage::{label, symbol};
use ladderlift_tables::records::{Average, ByCase, CaseId, LocalBarrier, Weight};
use ladderlift_tempering::Ladder;

use crate::plots::drawing::{AxisDefaults, Drawing, PlottedValue, guide, in_turns};
use crate::plots::layer::Layer;
use crate::plots::look::Palette;

/// A ladder spans decades if its highest rung is so many times its lowest above 0.
const WIDE: f64 = 50.0;

/// One curve for each ladder, with a marker on each rung unless those are too many.
fn by_ladder(
    layer: &Layer,
    y: AxisDefaults,
    points: impl Fn(&CaseId) -> Vec<PlottedValue>,
) -> Drawing {
    let mut drawing = layer.along_ladder(y);
    for (index, case) in layer.cases().iter().enumerate() {
        let colour = if layer.cases().len() == 1 { Colour::BLACK } else { Colour::category(index) };
        let line = Style::line(colour);
        let style = if case.rungs <= 64 { line.thin().marker(Marker::Circle) } else { line };
        drawing.band(&points(case), style, format!("K = {}{}", case.rungs, case.swept));
    }
    drawing
}

pub(crate) fn weights(layer: &Layer, table: &ByCase<Weight>) -> Drawing {
    let point = |row: &Weight| PlottedValue::new(row.beta, row.weight, row.error, row.converged);
    let y = AxisDefaults::new(format!("weight w({})", symbol(layer.parameter())));
    by_ladder(layer, y, |case| table.of(case).iter().map(point).collect())
}

/// A ladder that spans decades is drawn on a logarithmic axis, as the barrier for each factor e.
/// So the area under the curve is always Λ, and a transition is a peak.
pub(crate) fn barrier(layer: &Layer, table: &ByCase<LocalBarrier>) -> Drawing {
    let (name, betas) = (symbol(layer.parameter()), || table.iter().map(|(_, row)| row.beta));
    let lowest = betas().filter(|&beta| beta > 0.0).fold(f64::INFINITY, f64::min);
    let is_wide = betas().all(|beta| beta >= 0.0) && betas().any(|beta| beta > WIDE * lowest);
    let point = |row: &LocalBarrier| {
        let factor = if is_wide { row.beta } else { 1.0 };
        let (y, error) = (factor * row.local_barrier, factor * row.local_barrier_error);
        (factor > 0.0).then_some(PlottedValue { x: row.beta, y, error, reliable: row.converged })
    };
    let y = format!(
        "local barrier {}λ({name})",
        if is_wide { format!("{name}·") } else { String::new() }
    );
    let mut drawing = by_ladder(layer, AxisDefaults::new(y).starting_at_zero(), |case| {
        table.of(case).iter().filter_map(point).collect()
    });
    drawing.x.log = is_wide;
    drawing
}

pub(crate) fn averages(layer: &Layer, table: &ByCase<Average>) -> Drawing {
    let palette = Palette::new(layer);
    let y = AxisDefaults::new(label(&layer.lineage.observables[0]));
    let mut drawing = Drawing { keys: palette.marker_keys(), ..layer.along_ladder(y) };
    let asked = table.iter().map(|(_, row)| row.beta);
    let betas = Ladder::evenly_spaced(
        asked.clone().fold(f64::INFINITY, f64::min),
        asked.fold(f64::NEG_INFINITY, f64::max),
        600,
    );
    for observable in &layer.lineage.observables {
        if let Some((name, limit)) = layer.lineage.system().limit(observable) {
            let curve = betas.iter().map(|&beta| (beta, limit(beta)));
            drawing.series.push(Series::new(curve, guide()).label(name));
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
        let point = |row: &Average| PlottedValue::new(row.beta, row.value, row.error, row.reliable);
        drawing.mark(own.map(point), look.points(), &look.label);
    }
    drawing
}
