//! τ of one column.

use ladderlift_autocorrelation::{
    Doubt, Time, correlation, equilibration, integrated_time, outlier,
};
use ladderlift_figures::{Axis, Colour, Dash, Figure, Panel, Series, Style};

use super::{Answer, DataFile, Rows};
use crate::InputError;
use crate::input::Problem;
use crate::report::with_error;
use crate::sheet::Column;
use crate::table::{Table, cells};

/// Dropping a transient must change τ by this many errors for the start to be in doubt.
const CHANGED: f64 = 4.0;
/// Below this τ, a series in doubt is nearly periodic.
const PERIODIC: f64 = 0.01;

/// Whether the column only counts the rows, or names their chain.
pub(crate) fn is_counter(rows: &Rows, column: &Column) -> bool {
    ["time", "step", "steps", "iteration", "frame", "index"].contains(&column.heading.key.as_str())
        || rows.chain_column == Some(column.name())
}

impl DataFile {
    /// The table `tau`, of one row, and a figure of C(t). Times are in rows.
    ///
    /// Without a `column`, the file must have only one beside its counters. With `equilibrate`, a
    /// transient at the start is found and dropped.
    pub fn tau(&self, column: Option<&str>, equilibrate: bool) -> Result<Answer, InputError> {
        self.answer(|rows| {
            let column =
                column.map_or_else(|| only_column(rows), |name| rows.sheet.column(name))?;
            tau(rows, column, equilibrate, self.discard)
        })
    }
}

/// The estimator's doubt. In one series, a drift cannot be told from a correlation as long as the run.
pub(crate) fn in_words(time: &Time) -> Option<String> {
    time.doubt.map(|doubt| match doubt {
        _ if time.tau < PERIODIC => {
            "the series alternates or repeats so regularly that τ is too near 0 to measure".into()
        }
        Doubt::TooShort => {
            "the series drifts, or is too short against its correlation time; run longer".into()
        }
        other => other.to_string(),
    })
}

/// The length of a transient that changes the `time` of these `chains`.
pub(crate) fn unsettled(chains: &[&[f64]], time: &Time) -> Option<usize> {
    let transient = Some(equilibration(chains)).filter(|&rows| rows > 0)?;
    let rest = Vec::from_iter(chains.iter().map(|chain| &chain[transient..]));
    let rest = integrated_time(&rest).ok()?;
    (rest.reliable() && (rest.tau - time.tau).abs() > CHANGED * rest.error).then_some(transient)
}

fn only_column(rows: &Rows) -> Result<&Column, Problem> {
    let all = &rows.sheet.columns;
    match Vec::from_iter(all.iter().filter(|column| all.len() == 1 || !is_counter(rows, column)))[..]
    {
        [only] => Ok(only),
        _ => Err(rows.sheet.problem(format!(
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
    let fault = |error| rows.sheet.problem(format!("column `{}`: {error}", column.name()));
    let time = integrated_time(&chains).map_err(fault)?;

    let far = outlier(&chains).map(|(chain, index)| {
        let place = column.place(rows.chains[chain].start + start + index);
        format!("the value at {place} lies so far out that it hides the correlation; drop a start with `--equilibrate`")
    });
    let unsettled = if equilibrate { None } else { unsettled(&chains, &time) }.map(|transient| {
        format!("the first {transient} rows are not in equilibrium; drop them with `--equilibrate`")
    });
    let shortest = rows.chains.iter().map(|chain| chain.len()).min().unwrap_or(0);
    let drifts = (start > 0 && start == shortest / 2)
        .then(|| "the series still drifts after half of it; run longer".into());
    let doubt = rows.doubt().or(far).or(unsettled).or(drifts).or(in_words(&time));

    let mut table =
        (Table::default().texts(&["column"]).floats(&["tau", "tau_error"]).flags(&["reliable"]))
            .floats(&["mean", "mean_error", "effective_samples"])
            .integers(&["samples", "chains", "discarded"])
            .texts(&["doubt"]);
    let Time { tau, error, mean, mean_error, samples, .. } = time;
    let words = doubt.clone().unwrap_or_default();
    table.push(cells![
        column.name(),
        tau,
        error,
        doubt.is_none(),
        mean,
        mean_error,
        samples as f64 / tau,
        samples,
        chains.len(),
        discarded + start,
        words
    ]);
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
        tables: vec![("tau", table)],
        warnings: warning.into_iter().collect(),
        failure: None,
        figure: Some(figure),
    })
}
