//! How far the measured times lie from their predictions.

use ladderlift_figures::Series;
use ladderlift_stages::stage::subscripted;
use ladderlift_tables::records::{ByCase, Compared, RUNGS, STEPS};

use crate::plots::drawing::{AxisDefaults, Drawing, PlottedValue, guide};
use crate::plots::layer::Layer;
use crate::plots::look::Palette;

/// Markers at the same place are spread over this factor.
const SPREAD: f64 = 1.5;

/// Measured over predicted: against Γ if the runs differ in that, and else against K.
pub(crate) fn gap(layer: &Layer, table: &ByCase<Compared>) -> Drawing {
    let chosen: Vec<Vec<&Compared>> =
        layer.curves().map(|(case, name)| table.about(case, name)).collect();
    let all = chosen.concat();
    let by_steps = all.iter().any(|row| row.steps != all[0].steps);
    let key = if by_steps { STEPS } else { RUNGS };
    let limit = if all.iter().all(|row| row.ideal) { "ideal limit" } else { "prediction" };
    let y = AxisDefaults::new(format!(
        "{} over its {limit}",
        subscripted("τ", &layer.lineage.observables)
    ));
    let palette = Palette::along(layer, key);
    let mut drawing = Drawing {
        keys: palette.keys(true),
        ..Drawing::new(AxisDefaults::new(layer.axis_label(key)).log(), y)
    };

    let (mut places, count) = (Vec::new(), chosen.len());
    for (index, ((case, observable), mut rows)) in layer.curves().zip(chosen).enumerate() {
        rows.sort_by_key(|row| row.steps);
        let look = palette.look(case, observable);
        let shift = |nth: usize| {
            let turn = (index as f64 + nth as f64 / rows.len() as f64) / count as f64;
            if by_steps { 1.0 } else { libm::pow(SPREAD, 2.0 * turn - 1.0) }
        };
        let place = |row: &Compared| if by_steps { row.steps as f64 } else { case.rungs as f64 };
        let curve = Vec::from_iter(
            rows.iter().enumerate().map(|(nth, row)| (place(row) * shift(nth), row.ratio)),
        );
        drawing.series.extend(by_steps.then(|| Series::new(curve.clone(), look.line().thin())));
        for (row, &(x, y)) in rows.iter().zip(&curve) {
            let point = PlottedValue::new(x, y, row.ratio_error, row.reliable);
            drawing.mark([point], look.points(), &look.label);
        }
        places.extend(curve.iter().map(|point| point.0));
    }
    places.sort_by(f64::total_cmp);
    drawing.series.insert(0, Series::new(places.into_iter().map(|x| (x, 1.0)), guide()));
    drawing
}
