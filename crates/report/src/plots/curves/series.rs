//! Plots against time.

use ladderlift_figures::Series;
use ladderlift_stages::stage::{molecular_unit, subscripted, symbol};
use ladderlift_tables::records::{ByCase, Correlation, HistoryPoint, Optimum, Tau};

use crate::plots::drawing::{AxisDefaults, Drawing};
use crate::plots::layer::Layer;
use crate::plots::look::Palette;

/// One strip for each observable.
pub(crate) fn history(layer: &Layer, table: &ByCase<HistoryPoint>) -> Drawing {
    let palette = Palette::new(layer);
    let mut strips = layer.lineage.observables.iter().map(|observable| {
        let series = layer.cases().iter().map(|case| {
            let look = palette.look(case, observable);
            let rows = table.about(case, observable);
            let curve = rows.iter().map(|row| (row.iteration as f64, row.value));
            let series = Series::new(curve, look.line().thin());
            if layer.cases().len() > 1 { series.label(look.label) } else { series }
        });
        let mut y = AxisDefaults::new(
            symbol(observable)
                + layer.lineage.system().boltzmann().map_or("", |_| molecular_unit(observable)),
        );
        if observable == layer.parameter()
            && let Some(betas) = layer.lineage.ladders().get(&layer.cases()[0].rungs)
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

pub(crate) fn correlation(
    layer: &Layer,
    acf: &ByCase<Correlation>,
    times: &ByCase<Tau>,
    short_lags: Option<ByCase<Correlation>>,
) -> Drawing {
    let palette = Palette::new(layer);
    let mut drawing = Drawing { keys: palette.keys(false), ..correlation_axes(layer) };
    for (case, observable) in layer.curves() {
        let (mut rows, look) = (acf.about(case, observable), palette.look(case, observable));
        if let Some(table) = &short_lags {
            let earlier = table.about(case, observable).into_iter();
            rows.splice(
                ..rows.len().min(1),
                earlier.filter(|row| row.lag < layer.lineage.run().record_every),
            );
        }
        let curve = rows.iter().map(|row| (row.lag as f64 * layer.time_unit(case), row.value));
        drawing.series.push(
            Series::new(curve, look.line())
                .band(rows.iter().map(|row| row.error))
                .label(look.label + if layer.modelled { " (model)" } else { "" }),
        );
        drawing.doubtful |= times.about(case, observable).iter().any(|row| !row.reliable);
    }
    drawing
}

/// exp(−λt) at the mean rate λ of the rungs.
pub(crate) fn optimum(layer: &Layer, table: &ByCase<Optimum>) -> Drawing {
    let palette = Palette::new(layer);
    let mut drawing = Drawing { keys: palette.keys(false), ..correlation_axes(layer) };
    for (case, observable) in layer.curves() {
        for row in table.about(case, observable) {
            let (rate, look) = (row.rate / layer.time_unit(case), palette.look(case, observable));
            // λt from 0.001 to 10, evenly in its logarithm.
            let decays = (0..=200).map(|i| libm::pow(10.0, f64::from(i) / 50.0 - 3.0));
            let errors =
                decays.clone().map(|decay| libm::exp(-decay) * decay * row.rate_error / row.rate);
            let curve = decays.map(|decay| (decay / rate, libm::exp(-decay)));
            drawing.series.push(Series::new(curve, look.line()).band(errors).label(look.label));
            drawing.doubtful |= !row.reliable;
        }
    }
    drawing
}
