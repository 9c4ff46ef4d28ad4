//! The figure of `tau --plot`.

use ladderlift_autocorrelation::Correlation;
use ladderlift_figures::{Axis, Colour, Dash, Figure, Panel, Series, Style};
use ladderlift_stages::stage::with_error;
use ladderlift_tables::store::Row;

/// C(t) with its band, under the `row` of the table `tau`.
pub(super) fn correlation_figure(row: Row<'_>, points: &[Correlation]) -> Figure {
    let curve = Series::new(
        points.iter().map(|point| (point.lag as f64, point.value)),
        Style::line(Colour::BLUE),
    );
    let zero = [0, points.len() - 1].map(|end| (points[end].lag as f64, 0.0));
    let panel = Panel::new(Axis::new("lag t (rows)").from(0.0), Axis::new("C(t)"))
        .series(Series::new(zero, Style::line(Colour::GREY).dash(Dash::Dashed).thin()))
        .series(curve.band(points.iter().map(|point| point.error)));
    let warning = if row.flag("reliable") { "" } else { "τ is unreliable: " };
    // The name goes in the note, where no text is markup.
    let (name, samples, doubt) = (row.text("column"), row.number("samples"), row.text("doubt"));
    let note = format!(
        "Column {name}, {samples} samples. The band is one standard error. {warning}{doubt}"
    );
    let title = format!("τ = {}", with_error(row.number("tau"), row.number("tau_error")));
    Figure::new(title).columns(1).note(note).panel(panel)
}
