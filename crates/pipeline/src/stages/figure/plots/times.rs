//! τ against the number of rungs.

use ladderlift_figures::{Colour, Dash, Series, Style};

use super::{AxisDefaults, Drawing, points, predictions};
use crate::stages::figure::layer::{Layer, rows_of};
use crate::stages::figure::look::Palette;
use crate::stages::figure::symbols::subscripted;
use crate::table::Table;

pub(super) fn tau_axes(layer: &Layer) -> Drawing {
    let y = AxisDefaults::new(subscripted("τ", &layer.lineage.observables) + " (iterations)").log();
    Drawing::new(AxisDefaults::new("number of rungs K").log(), y)
}

/// The markers are joined only where there is neither a fit nor a prediction.
pub(super) fn tau(
    layer: &Layer,
    times: &Table,
    fits: Option<&Table>,
    predicted: Option<&Table>,
) -> Drawing {
    let palette = Palette::new(layer, true);
    let mut drawing = Drawing { keys: palette.keys(true), ..tau_axes(layer) };
    for (cases, observable) in layer.curves_over_ladders() {
        let mut rows: Vec<_> =
            cases.iter().flat_map(|&case| rows_of(times, case, observable)).collect();
        rows.sort_by_key(|row| row.number("rungs") as u64);
        let (measured, mut look) =
            (points(&rows, "rungs", "tau"), palette.look(cases[0], observable));
        let fit = fits.into_iter().flat_map(Table::rows).find(|row| {
            (row.text("kernel"), row.number("delta"), row.text("observable"))
                == (cases[0].kernel, cases[0].delta, observable)
                && row.number("z").is_finite()
        });
        if let Some(fit) = fit {
            look.label +=
                &format!(", z = {:.2} ± {:.2}", fit.number("z"), fit.number("z_error").max(0.01))
                    .replace("-0.00", "0.00")
                    .replace('-', "−");
            let line = measured.iter().map(|&(rungs, _)| {
                (rungs, fit.number("prefactor") * libm::pow(rungs, fit.number("z")))
            });
            drawing
                .series
                .push(Series::new(line, Style::line(look.colour).dash(Dash::Dashed).thin()));
        }
        match predicted.map(|table| predictions::rows(layer, table, cases, observable)) {
            Some(predicted) => drawing
                .series
                .push(Series::new(points(&predicted, "rungs", "tau"), look.line().thin())),
            None if fit.is_none() => drawing.series.push(Series::new(measured, look.line().thin())),
            None => {}
        }
        drawing.mark(&rows, ["rungs", "tau", "tau_error"], look.points(), &look.label);
    }
    if predicted.is_some() && drawing.keys.is_empty() {
        drawing.keys.push(("predicted".into(), Style::line(Colour::BLACK).thin()));
    }
    drawing
}
