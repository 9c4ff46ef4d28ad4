//! Plots against time.

use ladderlift_figures::Series;

use super::{AxisDefaults, Drawing, column, points};
use crate::stages::figure::layer::{Layer, rows_of};
use crate::stages::figure::look::Palette;
use crate::stages::figure::symbols::{molecular_unit, subscripted, symbol};
use crate::table::Table;

/// One strip for each observable.
pub(super) fn history(layer: &Layer, table: &Table) -> Drawing {
    let mut strips = layer.lineage.observables.iter().map(|observable| {
        let series = layer.cases.iter().map(|&case| {
            let look = Palette::of_cases(layer).look(case, observable);
            let series = Series::new(
                points(&rows_of(table, case, observable), "iteration", "value"),
                look.line().thin(),
            );
            if layer.cases.len() > 1 { series.label(look.label) } else { series }
        });
        let mut y = AxisDefaults::new(
            symbol(observable)
                + layer.lineage.system.boltzmann().map_or("", |_| molecular_unit(observable)),
        );
        if observable == layer.parameter()
            && let Some(betas) = layer.lineage.ladders.get(&layer.cases[0].rungs)
        {
            // The whole ladder, so that a chain that stays in a corner of it is seen to.
            let margin = 0.05 * (betas[betas.len() - 1] - betas[0]);
            (y.from, y.to) = (Some(betas[0] - margin), Some(betas[betas.len() - 1] + margin));
        }
        (y, series.collect())
    });
    let (y, series) = strips.next().expect("a history has an observable");
    Drawing {
        series,
        strips: strips.collect(),
        ..Drawing::new(AxisDefaults::new("iteration t").starting_at_zero(), y)
    }
}

fn correlation_axes(layer: &Layer) -> Drawing {
    let y = AxisDefaults::new(subscripted("C", &layer.lineage.observables) + "(t)");
    Drawing::new(AxisDefaults::new("lag t (iterations)").starting_at_zero(), y)
}

pub(super) fn correlation(
    layer: &Layer,
    acf: &Table,
    times: &Table,
    short_lags: Option<&Table>,
) -> Drawing {
    let palette = Palette::new(layer, false);
    let mut drawing = Drawing { keys: palette.keys(false), ..correlation_axes(layer) };
    for (case, observable) in layer.curves() {
        let (mut rows, look) = (rows_of(acf, case, observable), palette.look(case, observable));
        if let Some(table) = short_lags {
            let earlier = rows_of(table, case, observable).into_iter();
            rows.splice(
                ..rows.len().min(1),
                earlier.filter(|row| row.number("lag") < layer.lineage.run.record_every as f64),
            );
        }
        let curve = points(&rows, "lag", "value")
            .into_iter()
            .map(|(lag, value)| (lag * layer.time_unit(), value));
        drawing
            .series
            .push(Series::new(curve, look.line()).band(column(&rows, "error")).label(look.label));
        drawing.doubtful |=
            rows_of(times, case, observable).iter().any(|row| !row.flag("reliable"));
    }
    drawing
}

/// exp(−λt) at the mean rate λ of the rungs.
pub(super) fn optimum(layer: &Layer, table: &Table) -> Drawing {
    let (palette, mut drawing) = (Palette::new(layer, false), correlation_axes(layer));
    for (case, observable) in layer.curves() {
        for row in rows_of(table, case, observable) {
            let (rate, look) =
                (row.number("rate") / layer.time_unit(), palette.look(case, observable));
            // λt from 0.001 to 10, evenly in its logarithm.
            let decays = (0..=200).map(|i| libm::pow(10.0, f64::from(i) / 50.0 - 3.0));
            let errors = decays.clone().map(|decay| {
                libm::exp(-decay) * decay * row.number("rate_error") / row.number("rate")
            });
            let curve = decays.map(|decay| (decay / rate, libm::exp(-decay)));
            drawing.series.push(Series::new(curve, look.line()).band(errors).label(look.label));
            drawing.doubtful |= !row.flag("reliable");
        }
    }
    drawing
}
