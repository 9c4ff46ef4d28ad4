//! A column of panels for each model, and a row for each measure.

use ladderlift_figures::{Axis, Figure, Panel, Series, Style};
use ladderlift_stages::stage::symbol;

use super::contender::Contender;
use super::row::MEASURES;
use crate::measured::Measured;
use crate::plots::kernel_look;

pub(crate) fn figure(title: &str, models: &[(&str, Vec<Contender<'_>>)]) -> Figure {
    let note = "Kernels are in order of the first measure, which is that of their gains. Samples are effective ones of the slow observable. \
        Bars are one standard error; a hollow marker's run is too short, and comes last.";
    let columns = if models.len() == 1 { 3 } else { models.len().min(6) };
    let mut figure = Figure::new(title).columns(columns).note(note);
    for measure in 0..MEASURES.len() {
        for (name, entries) in models {
            figure = figure.panel(panel(entries, measure).title(*name));
        }
    }
    figure
}

fn panel(entries: &[Contender<'_>], measure: usize) -> Panel {
    let lineage = &entries[0].source.lineage;
    let is_plain = |entry: &Contender<'_>| entry.cost.plain;
    let shows_gains = measure == 0
        && entries.iter().any(is_plain)
        && entries.iter().all(|own| is_plain(own) || own.cost.gain.is_finite());
    let label = match measure {
        0 if shows_gains => "gain over a plain run".into(),
        0 => "steps a sample, on the coldest rung".into(),
        1 => format!("τ_{{{}}} (iterations)", symbol(lineage.system().parameter().name)),
        2 => format!("τ_{{{}}} (iterations)", symbol(&lineage.observables[0])),
        _ => MEASURES[measure].0.into(),
    };
    let rows = Axis::categories(entries.iter().rev().map(|entry| &entry.label));
    let mut panel = Panel::new(Axis::new(label).log(), rows);
    for (row, entry) in entries.iter().rev().enumerate() {
        let (Measured { value, error, reliable }, y) = (entry.values[measure], row as f64);
        let (value, error) = match shows_gains {
            true if is_plain(entry) => (1.0, 0.0),
            true => (entry.cost.gain, entry.cost.gain_error),
            false => (value, error),
        };
        let (colour, marker) = kernel_look(entry.case.kernel);
        let bar = [((value - error).max(value / 3.0), y), (value + error, y)];
        let style = Style::points(colour, marker);
        panel = panel.series(Series::new(bar, Style::line(colour).thin()));
        panel =
            panel.series(Series::new([(value, y)], if reliable { style } else { style.hollow() }));
    }
    panel
}
