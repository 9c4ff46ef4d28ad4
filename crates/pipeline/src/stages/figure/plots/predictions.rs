//! Predicted times, and how far the measured ones lie from them.

use ladderlift_figures::{Colour, Dash, Series, Style};

use super::times::tau_axes;
use super::{AxisDefaults, Drawing, points};
use crate::case::CaseId;
use crate::stages::figure::layer::{Layer, rows_of};
use crate::stages::figure::look::Palette;
use crate::stages::figure::symbols::subscripted;
use crate::stages::predict::prediction;
use crate::table::{Row, Table};

/// Markers at the same place are spread over this factor.
const SPREAD: f64 = 1.5;

/// The predictions for these `cases`, by rising K.
pub(super) fn rows<'t>(
    layer: &Layer,
    table: &'t Table,
    cases: &[CaseId],
    observable: &str,
) -> Vec<Row<'t>> {
    let of_case =
        |&case: &CaseId| prediction(table.rows(), case, observable, layer.lineage.run.steps);
    let mut rows: Vec<_> = cases.iter().filter_map(of_case).collect();
    rows.sort_by_key(|row| row.number("rungs") as u64);
    rows
}

pub(super) fn times(layer: &Layer, table: &Table) -> Drawing {
    let palette = Palette::new(layer, true);
    let mut drawing = Drawing { keys: palette.keys(true), ..tau_axes(layer) };
    for (cases, observable) in layer.curves_over_ladders() {
        let (rows, look) =
            (rows(layer, table, cases, observable), palette.look(cases[0], observable));
        drawing.series.push(Series::new(points(&rows, "rungs", "tau"), look.line().thin()));
        drawing.mark(&rows, ["rungs", "tau", "tau_error"], look.points(), &look.label);
    }
    drawing
}

/// Measured over predicted: against Γ if the runs differ in that, and else against K.
pub(super) fn gap(layer: &Layer, table: &Table) -> Drawing {
    let chosen: Vec<Vec<Row<'_>>> =
        layer.curves().map(|(case, name)| rows_of(table, case, name)).collect();
    let all = chosen.concat();
    let by_steps = all.iter().any(|row| row.number("steps") != all[0].number("steps"));
    let (column, x) = match by_steps {
        true => ("steps", format!("{}s an iteration Γ", layer.lineage.system.step_name())),
        false => ("rungs", "number of rungs K".into()),
    };
    let limit = if all.iter().all(|row| row.flag("ideal")) { "ideal limit" } else { "prediction" };
    let y = AxisDefaults::new(format!(
        "{} over its {limit}",
        subscripted("τ", &layer.lineage.observables)
    ));
    let palette = Palette::new(layer, !by_steps);
    let mut drawing =
        Drawing { keys: palette.keys(true), ..Drawing::new(AxisDefaults::new(x).log(), y) };

    let mut places = Vec::new();
    for (index, ((case, observable), mut rows)) in layer.curves().zip(chosen).enumerate() {
        rows.sort_by_key(|row| row.number(column) as u64);
        let look = palette.look(case, observable);
        let shift = |nth: usize| {
            let turn =
                (index as f64 + nth as f64 / rows.len() as f64) / layer.curves().count() as f64;
            if by_steps { 1.0 } else { libm::pow(SPREAD, 2.0 * turn - 1.0) }
        };
        let at =
            |(nth, row): (usize, &Row<'_>)| (row.number(column) * shift(nth), row.number("ratio"));
        let curve: Vec<(f64, f64)> = rows.iter().enumerate().map(at).collect();
        drawing.series.extend(by_steps.then(|| Series::new(curve.clone(), look.line().thin())));
        for (row, &point) in rows.iter().zip(&curve) {
            let style = if row.flag("reliable") { look.points() } else { look.points().hollow() };
            drawing.series.push(
                Series::new([point], style).bars([row.number("ratio_error")]).label(&look.label),
            );
            drawing.doubtful |= !row.flag("reliable");
        }
        places.extend(curve.iter().map(|point| point.0));
    }
    places.sort_by(f64::total_cmp);
    let one = Style::line(Colour::BLACK).dash(Dash::Dashed).thin();
    drawing.series.insert(0, Series::new(places.into_iter().map(|x| (x, 1.0)), one));
    drawing
}
