//! The predicted gain against the hottest rung.

use ladderlift_figures::{Colour, Dash, Figure, Marker, Panel, Series, Style};
use ladderlift_stages::stage::symbol;
use ladderlift_tables::records::{ByCase, CaseId, HOTTEST, PredictedGain};
use ladderlift_tables::store::{Failure, Table};
use ladderlift_userdata::hottest_of;

use crate::plots::drawing::{AxisDefaults, Drawing, PlottedValue, line_through};
use crate::plots::layer::Layer;
use crate::plots::look::kernel_look;
use crate::plots::panel::curves;
use crate::plots::settings::PanelSettings;

const DASHES: [Dash; 4] = [Dash::Solid, Dash::Dashed, Dash::Dotted, Dash::DashDot];

/// One row of `predictions`. Its `ladder` tells it from the other curves of its kernel.
struct Entry<'a> {
    kernel: &'a str,
    ladder: String,
    hottest: f64,
    row: &'a PredictedGain,
}

/// The gain of the layer's first observable.
pub(crate) fn gain(layer: &Layer, table: &ByCase<PredictedGain>) -> Drawing {
    let (boltzmann, name) = (layer.lineage.system().boltzmann(), &layer.lineage.observables[0]);
    let entry = |case: &CaseId| {
        let delta = if case.is_lifted() && case.delta != 1.0 {
            format!(", δ = {}", case.delta)
        } else {
            String::new()
        };
        Some(Entry {
            kernel: case.kernel,
            ladder: format!("K = {}{delta}{}", case.rungs, case.swept.without(HOTTEST)),
            hottest: hottest_of(layer.lineage.betas(case)[0], boltzmann),
            row: table.of(case).iter().find(|row| row.observable == *name)?,
        })
    };
    drawing(
        layer.cases().iter().filter_map(entry).collect(),
        format!("gain for {}", symbol(name)),
        boltzmann.is_some(),
    )
}

/// The figure of `predict --plot`, from the command's `predictions`. Each observable has a panel.
pub fn figure_of_gains(predictions: &Table, in_kelvin: bool) -> Result<Figure, Failure> {
    let (mut panels, mut names) = (Vec::<Panel>::new(), Vec::new());
    for table in predictions.groups(&["observable"])? {
        let rows = table.records::<PredictedGain>()?;
        let entries = table.rows().zip(&rows).map(|(cells, row)| Entry {
            kernel: cells.text("kernel"),
            ladder: format!("K = {}", cells.number("rungs")),
            hottest: cells.number(HOTTEST),
            row,
        });
        let settings = PanelSettings::default();
        panels.push(curves(
            &settings,
            &settings.y,
            drawing(entries.collect(), "gain".into(), in_kelvin),
        ));
        names.push(rows[0].observable.clone());
    }
    // The names go in the note, where no text is markup.
    let note = format!(
        "For {}. Predicted by a model, not measured in a run. Above 1, tempering pays. Bars are one standard error, and hollow markers are unreliable.",
        names.join(", then ")
    );
    let figure = Figure::new("How much sooner tempering gives the average")
        .columns(names.len().clamp(1, 3))
        .note(note);
    Ok(panels.into_iter().fold(figure, Figure::panel))
}

fn drawing(mut entries: Vec<Entry<'_>>, label: String, in_kelvin: bool) -> Drawing {
    let x =
        AxisDefaults::new(if in_kelvin { "hottest rung (K)" } else { "β of the hottest rung" });
    let mut drawing = Drawing::new(x, AxisDefaults::new(label).log());
    let (mut kernels, mut ladders) = (Vec::new(), Vec::new());
    for Entry { kernel, ladder, .. } in &entries {
        kernels.extend((!kernels.contains(kernel)).then_some(*kernel));
        ladders.extend((!ladders.contains(ladder)).then(|| ladder.clone()));
    }
    entries.sort_by(|a, b| a.hottest.total_cmp(&b.hottest));
    let one = Style::line(Colour::GREY).thin();
    drawing.series.push(Series::new(entries.iter().map(|own| (own.hottest, 1.0)), one));
    let bound = |colour| Style::points(colour, Marker::TriangleUp).hollow();
    for (ladder, &dash) in ladders.iter().zip(DASHES.iter().cycle()) {
        for &kernel in &kernels {
            let (colour, marker) = kernel_look(kernel);
            let own = entries.iter().filter(|own| own.kernel == kernel && own.ladder == *ladder);
            let (known, bounded): (Vec<_>, Vec<_>) = own.partition(|own| own.row.gain.is_finite());
            let point = |&&Entry { hottest, row, .. }: &&Entry<'_>| PlottedValue {
                x: hottest,
                y: row.gain,
                error: row.gain_error,
                reliable: row.gain_reliable,
            };
            let (points, label) = (Vec::from_iter(known.iter().map(point)), kernel.to_uppercase());
            drawing.series.push(line_through(&points, Style::line(colour).dash(dash).thin()));
            drawing.mark(points, Style::points(colour, marker), &label);
            let bounds = Series::new(
                bounded.iter().map(|own| (own.hottest, own.row.gain_at_least)),
                bound(colour),
            );
            drawing.series.extend(
                (!bounded.is_empty())
                    .then(|| if known.is_empty() { bounds.label(&label) } else { bounds }),
            );
        }
        drawing.keys.push((ladder.clone(), Style::line(Colour::BLACK).dash(dash).thin()));
    }
    if entries.iter().any(|own| own.row.gain.is_nan()) {
        drawing.keys.push(("at least".into(), bound(Colour::BLACK)));
    }
    drawing
}
