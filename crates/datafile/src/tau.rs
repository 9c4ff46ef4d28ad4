//! τ of one column.

use ladderlift_autocorrelation::{Time, correlation, equilibration, integrated_time};
use ladderlift_estimation::{BadStart, doubt_in_words};
use ladderlift_figures::{Axis, Colour, Dash, Figure, Panel, Series, Style};
use ladderlift_input::{InputError, Problem};
use ladderlift_stage::with_error;
use ladderlift_store::Record;

use crate::answer::Answer;
use crate::columns::column::Column;
use crate::data_file::DataFile;
use crate::rows::{Rows, is_counter};

ladderlift_store::record! {
    /// τ and the mean of one column.
    struct SeriesTime in "tau" {
        column: String,
        tau: f64,
        tau_error: f64,
        reliable: bool,
        mean: f64,
        mean_error: f64,
        effective_samples: f64,
        samples: usize,
        chains: usize,
        discarded: usize,
        doubt: String,
    }
}

impl DataFile {
    /// The table `tau`, of one row, and a figure of C(t). Times are in rows.
    ///
    /// Without a `column`, the file must have only one beside its counters. With `equilibrate`, a
    /// transient at the start is found and dropped.
    pub fn tau(&self, column: Option<&str>, equilibrate: bool) -> Result<Answer, InputError> {
        self.answer(|rows| {
            let column =
                column.map_or_else(|| only_column(rows), |name| rows.source.column(name))?;
            tau(rows, column, equilibrate, self.discard)
        })
    }
}

fn only_column(rows: &Rows) -> Result<&Column, Problem> {
    let all = &rows.source.columns;
    match Vec::from_iter(all.iter().filter(|column| all.len() == 1 || !is_counter(rows, column)))[..]
    {
        [only] => Ok(only),
        _ => Err(rows.source.problem(format!(
            "choose one with `--column` (columns: {})",
            Vec::from_iter(all.iter().map(Column::name)).join(", ")
        ))),
    }
}

fn tau(
    rows: &Rows,
    column: &Column,
    equilibrate: bool,
    discarded: usize,
) -> Result<Answer, Problem> {
    let values = column.numbers()?;
    let after = |start: usize| {
        Vec::from_iter(rows.chains.iter().map(|chain| &values[chain.start + start..chain.end]))
    };
    let start = if equilibrate { equilibration(&after(0)) } else { 0 };
    let chains = after(start);
    let fault = |error| rows.source.problem(format!("column `{}`: {error}", column.name()));
    let time = integrated_time(&chains).map_err(fault)?;

    let bad_start = BadStart::of(&chains, &time).and_then(|fault| match fault {
        BadStart::Outlier { chain, row } => {
            let place = column.place(rows.chains[chain].start + start + row);
            Some(format!("the value at {place} lies so far out that it hides the correlation; drop a start with `--equilibrate`"))
        }
        BadStart::Transient(_) if equilibrate => None,
        BadStart::Transient(rows) => Some(format!("the first {rows} rows are not in equilibrium; drop them with `--equilibrate`")),
    });
    let shortest = rows.chains.iter().map(|chain| chain.len()).min().unwrap_or(0);
    let drifts = (start > 0 && start == shortest / 2)
        .then(|| "the series still drifts after half of it; run longer".into());
    let doubt = rows.doubt().or(bad_start).or(drifts).or(doubt_in_words(&time));

    let Time { tau, error, mean, mean_error, samples, .. } = time;
    let table = SeriesTime::table(&[SeriesTime {
        column: column.name(),
        tau,
        tau_error: error,
        reliable: doubt.is_none(),
        mean,
        mean_error,
        effective_samples: samples as f64 / tau,
        samples,
        chains: chains.len(),
        discarded: discarded + start,
        doubt: doubt.clone().unwrap_or_default(),
    }]);
    let warning = doubt.map(|doubt| format!("τ is unreliable: {doubt}"));

    let points = correlation(&chains).map_err(fault)?;
    let curve = Series::new(
        points.iter().map(|point| (point.lag as f64, point.value)),
        Style::line(Colour::BLUE),
    );
    let zero = [0, points.len() - 1].map(|end| (points[end].lag as f64, 0.0));
    let panel = Panel::new(Axis::new("lag t (rows)").from(0.0), Axis::new("C(t)"))
        .series(Series::new(zero, Style::line(Colour::GREY).dash(Dash::Dashed).thin()))
        .series(curve.band(points.iter().map(|point| point.error)));
    // The name goes in the note, where no text is markup.
    let note = format!(
        "Column {}, {samples} samples. The band is one standard error. {}",
        column.name(),
        warning.as_deref().unwrap_or_default()
    );
    let figure =
        Figure::new(format!("τ = {}", with_error(tau, error))).columns(1).note(note).panel(panel);
    Ok(Answer {
        tables: vec![(SeriesTime::TABLE, table)],
        warnings: warning.into_iter().collect(),

        figure: Some(figure),
        ..Answer::default()
    })
}
