//! τ against the number of rungs.

use ladderlift_figures::{Dash, Series, Style};

use super::{AxisDefaults, Drawing, points};
use crate::stages::figure::layer::{Layer, rows_of};
use crate::stages::figure::look::Palette;
use crate::stages::figure::symbols::subscripted;
use crate::table::Table;

pub(super) fn tau(layer: &Layer, times: &Table, fits: Option<&Table>) -> Drawing {
    let palette = Palette::new(layer, true);
    let y = AxisDefaults::new(subscripted("τ", &layer.lineage.observables) + " (iterations)").log();
    let mut drawing = Drawing {
        keys: palette.keys(true),
        ..Drawing::new(AxisDefaults::new("number of rungs K").log(), y)
    };
    for cases in layer.cases.chunk_by(|a, b| (a.kernel, a.delta) == (b.kernel, b.delta)) {
        for observable in &layer.lineage.observables {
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
            drawing.series.push(match fit {
                Some(fit) => {
                    look.label += &format!(
                        ", z = {:.2} ± {:.2}",
                        fit.number("z"),
                        fit.number("z_error").max(0.01)
                    )
                    .replace("-0.00", "0.00")
                    .replace('-', "−");
                    let line = measured.iter().map(|&(rungs, _)| {
                        (rungs, fit.number("prefactor") * libm::pow(rungs, fit.number("z")))
                    });
                    Series::new(line, Style::line(look.colour).dash(Dash::Dashed).thin())
                }
                None => Series::new(measured, look.line().thin()),
            });
            drawing.mark(&rows, ["rungs", "tau", "tau_error"], look.points(), &look.label);
        }
    }
    drawing
}
