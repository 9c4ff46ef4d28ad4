//! τ against the number of rungs, or against another swept key.

use ladderlift_figures::{Colour, Dash, Series, Style};
use ladderlift_stages::stage::subscripted;
use ladderlift_tables::records::{ByCase, CaseId, Exponent, PredictedTau, Tau};

use crate::plots::drawing::{AxisDefaults, Drawing, PlottedValue, line_through};
use crate::plots::layer::Layer;
use crate::plots::look::{Palette, lifts_differ};

/// The share of the way between two places on the axis over which markers are spread.
const SPREAD: f64 = 0.5;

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
) -> Vec<PlottedValue> {
    let point = |case: &CaseId| {
        let row = table.for_run(case, observable, layer.lineage.variant(case).run.steps)?;
        Some(PlottedValue::new(case.number(&layer.axis), row.tau, row.tau_error, row.reliable))
    };
    cases.iter().filter_map(point).collect()
}

pub(crate) fn predicted(layer: &Layer, table: &ByCase<PredictedTau>) -> Drawing {
    let palette = Palette::along(layer, &layer.axis);
    let mut drawing = axes(layer, &palette);
    for (cases, observable) in layer.curves_along_axis() {
        let points = predicted_points(layer, table, &cases, observable);
        let look = palette.look(&cases[0], observable);
        drawing.series.push(line_through(&points, look.line().thin()));
        drawing.mark(points, look.points(), &look.label);
    }
    drawing
}

/// The factor on each curve's x, if δ varies: it changes τ so little that the markers would collide.
fn sideways(layer: &Layer) -> Option<impl Fn(usize) -> f64> {
    let mut places = Vec::from_iter(layer.cases().iter().map(|case| case.number(&layer.axis)));
    places.sort_by(f64::total_cmp);
    places.dedup();
    let nearest = places.windows(2).map(|pair| pair[1] / pair[0]).reduce(f64::min)?;
    let count = layer.curves_along_axis().count() as f64;
    let factor = move |index| libm::pow(nearest, SPREAD * ((index as f64 + 0.5) / count - 0.5));
    (places[0] > 0.0 && lifts_differ(layer.cases())).then_some(factor)
}

/// The markers are joined only where there is neither a fit nor a prediction, and none is moved.
pub(crate) fn measured(
    layer: &Layer,
    times: &ByCase<Tau>,
    fits: Option<ByCase<Exponent>>,
    predicted: Option<ByCase<PredictedTau>>,
) -> Drawing {
    let palette = Palette::along(layer, &layer.axis);
    let mut drawing = axes(layer, &palette);
    let (sideways, mut all_fitted) = (sideways(layer), true);
    for (index, (cases, observable)) in layer.curves_along_axis().enumerate() {
        let point = |case: &CaseId| {
            let row = *times.about(case, observable).first()?;
            Some(PlottedValue::new(case.number(&layer.axis), row.tau, row.tau_error, row.reliable))
        };
        let (points, mut look) =
            (Vec::from_iter(cases.iter().filter_map(point)), palette.look(&cases[0], observable));
        let shared = cases[0].across(&layer.axis);
        let fit = fits
            .iter()
            .flat_map(|fits| fits.about(&shared, observable))
            .find(|fit| fit.z.is_finite());
        all_fitted &= fit.is_some();
        if let Some(fit) = fit {
            let exponent = format!(", z = {:.2} ± {:.2}", fit.z, fit.z_error.max(0.01));
            look.label = palette.full_label(&cases[0], observable)
                + &exponent.replace("-0.00", "0.00").replace('-', "−");
            let line =
                points.iter().map(|point| (point.x, fit.prefactor * libm::pow(point.x, fit.z)));
            drawing
                .series
                .push(Series::new(line, Style::line(look.colour).dash(Dash::Dashed).thin()));
        }
        let joined = match &predicted {
            Some(table) => Some(predicted_points(layer, table, &cases, observable)),
            None => (fit.is_none() && sideways.is_none()).then(|| points.clone()),
        };
        drawing.series.extend(joined.map(|points| line_through(&points, look.line().thin())));
        let factor = sideways.as_ref().map_or(1.0, |factor| factor(index));
        let moved = points.into_iter().map(|point| PlottedValue { x: point.x * factor, ..point });
        drawing.mark(moved, look.points(), &look.label);
    }
    if predicted.is_some() {
        drawing.keys.push(("predicted".into(), Style::line(Colour::BLACK).thin()));
    } else if all_fitted {
        // Each fit names its curve in full, and all are dashed alike.
        drawing.keys.clear();
    }
    drawing
}
