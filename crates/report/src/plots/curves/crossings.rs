//! How often an observable crosses between its slow states, along the ladder.

use ladderlift_stages::stage::symbol;
use ladderlift_tables::records::{ByCase, StateCrossings};

use crate::plots::drawing::{AxisDefaults, Drawing, PlottedValue};
use crate::plots::layer::Layer;
use crate::plots::look::Palette;

/// A longer ladder's rungs are pooled with their neighbours, since each alone has few crossings.
const MOST_POINTS: usize = 32;

pub(crate) fn crossings(layer: &Layer, table: &ByCase<StateCrossings>) -> Drawing {
    let of = match &layer.lineage.observables[..] {
        [only] => format!(" of {}", symbol(only)),
        _ => String::new(),
    };
    let y = AxisDefaults::new(format!("crossings{of} in 1000 iterations")).log();
    let palette = Palette::new(layer);
    let mut drawing = Drawing { keys: palette.marker_keys(), ..layer.along_ladder(y) };
    for (case, observable) in layer.curves() {
        let point = |rungs: &[&StateCrossings]| {
            let sum = |of: fn(&StateCrossings) -> f64| rungs.iter().map(|row| of(row)).sum::<f64>();
            let (count, thousands) =
                (sum(|row| row.crossings as f64), sum(|row| row.iterations as f64) / 1e3);
            let x = sum(|row| row.beta) / rungs.len() as f64;
            let (y, error) = (count / thousands, count.sqrt() / thousands);
            (count > 0.0).then(|| PlottedValue::new(x, y, error, true))
        };
        let (rows, look) = (table.about(case, observable), palette.look(case, observable));
        let points = rows.chunks(case.rungs.div_ceil(MOST_POINTS).max(1)).filter_map(point);
        drawing.mark(points, look.points(), &look.label);
    }
    drawing
}
