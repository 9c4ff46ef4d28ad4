//! τ against the number of rungs, or against another swept key.

use ladderlift_figures::{Colour, Dash, Series, Style};
use ladderlift_records::{ByCase, CaseId, Exponent, PredictedTau, Tau};
use ladderlift_stage::subscripted;

use crate::drawing::{AxisDefaults, Drawing, Point, line_through};
use crate::layer::Layer;
use crate::look::Palette;

fn axes(layer: &Layer, palette: &Palette<'_>) -> Drawing {
    let mut x = AxisDefaults::new(layer.axis_label(&layer.axis));
    x.log = layer.cases().iter().all(|case| case.number(&layer.axis) > 0.0);
    let y = AxisDefaults::new(subscripted("τ", &layer.lineage.observables) + " (iterations)").log();
    Drawing { keys: palette.keys(true), ..Drawing::new(x, y) }
}

fn predicted_points(
    layer: &Layer,
    table: &ByCase<PredictedTau>,
    cases: &[CaseId],
    observable: &str,
) -> Vec<Point> {
    let point = |case: &CaseId| {
        let row = table.for_run(case, observable, layer.lineage.variant(case).run.steps)?;
        Some(Point {
            x: case.number(&layer.axis),
            y: row.tau,
            error: row.tau_error,
            reliable: row.reliable,
        })
    };
    cases.iter().filter_map(point).collect()
}

pub(crate) fn predicted(layer: &Layer, table: &ByCase<PredictedTau>) -> Drawing {
    let palette = Palette::along(layer, &layer.axis);
    let mut drawing = axes(layer, &palette);
    for (cases, observable) in layer.curves_along_axis() {
        let (points, look) = (
            predicted_points(layer, table, &cases, observable),
            palette.look(&cases[0], observable),
        );
        drawing.series.push(line_through(&points, look.line().thin()));
        drawing.mark(points, look.points(), &look.label);
    }
    drawing
}

/// The markers are joined only where there is neither a fit nor a prediction.
pub(crate) fn measured(
    layer: &Layer,
    times: &ByCase<Tau>,
    fits: Option<ByCase<Exponent>>,
    predicted: Option<ByCase<PredictedTau>>,
) -> Drawing {
    let palette = Palette::along(layer, &layer.axis);
    let mut drawing = axes(layer, &palette);
    for (cases, observable) in layer.curves_along_axis() {
        let point = |case: &CaseId| {
            let row = *times.about(case, observable).first()?;
            Some(Point {
                x: case.number(&layer.axis),
                y: row.tau,
                error: row.tau_error,
                reliable: row.reliable,
            })
        };
        let (points, mut look) =
            (Vec::from_iter(cases.iter().filter_map(point)), palette.look(&cases[0], observable));
        let shared = cases[0].across(&layer.axis);
        let fit = fits
            .iter()
            .flat_map(|fits| fits.about(&shared, observable))
            .find(|fit| fit.z.is_finite());
        if let Some(fit) = fit {
            let exponent = format!(", z = {:.2} ± {:.2}", fit.z, fit.z_error.max(0.01));
            look.label += &exponent.replace("-0.00", "0.00").replace('-', "−");
            let line =
                points.iter().map(|point| (point.x, fit.prefactor * libm::pow(point.x, fit.z)));
            drawing
                .series
                .push(Series::new(line, Style::line(look.colour).dash(Dash::Dashed).thin()));
        }
        let joined = match &predicted {
            Some(table) => Some(predicted_points(layer, table, &cases, observable)),
            None => fit.is_none().then(|| points.clone()),
        };
        drawing.series.extend(joined.map(|points| line_through(&points, look.line().thin())));
        drawing.mark(points, look.points(), &look.label);
    }
    if predicted.is_some() && drawing.keys.is_empty() {
        drawing.keys.push(("predicted".into(), Style::line(Colour::BLACK).thin()));
    }
    drawing
}
