//! What can be asked of a user's file.

use ladderlift_autocorrelation::Point;
use ladderlift_figures::{Axis, Colour, Dash, Figure, Panel, Series, Style};
use ladderlift_input::InputError;
use ladderlift_inquiry::{Reweighting, predict, reweight, tau};
use ladderlift_stage::with_error;
use ladderlift_store::Row;
use ladderlift_tempering::kernels::{Delta, Family};

use crate::answer::Answer;
use crate::data_file::DataFile;
use crate::needs::Needs;

impl DataFile {
    /// The table `tau`, of one row, and a figure of C(t). `tau` is in rows, and `tau_time`
    /// in the unit of the file's time or steps.
    ///
    /// Without a `column`, the file must have only one beside its counters. With `equilibrate`, a
    /// transient at the start is found and dropped.
    pub fn tau(&self, column: Option<&str>, equilibrate: bool) -> Result<Answer, InputError> {
        let needs =
            Needs { analysed: Vec::from_iter(column), all: column.is_none(), ..Needs::default() };
        self.answer(&needs, |layout, rows| {
            let (found, points) = tau(layout, rows, column, equilibrate)?;
            let answer = Answer::of(found);
            let figure =
                answer.tables[0].1.rows().next().map(|row| correlation_figure(row, &points));
            Ok(Answer { figure, ..answer })
        })
    }

    /// The table `states`, by rising β, and as `wanted` also `at`, `averages` and `profile`.
    pub fn reweight(&self, wanted: &Reweighting) -> Result<Answer, InputError> {
        let analysed = wanted.averages.iter().chain(&wanted.profile).map(String::as_str).collect();
        let needs = Needs { analysed, energy: true, ..Needs::default() };
        self.answer(&needs, |layout, rows| reweight(layout, rows, wanted).map(Answer::of))
    }

    /// The table `predictions`, of the ideal limit and of the times to expect with the pilot's memory.
    /// `recommendation` is one of its rows, and `weights` has that ladder. `memory` has τ of the
    /// energy at fixed temperatures. `tuned` is the ladder whose neighbours would reject equally
    /// often, with its weights, and `barrier` has its Λ.
    ///
    /// With no `rungs`, they are the pilot's number, its half and its double. If the pilot's rungs
    /// do not overlap, a number that does takes its place. With no `kernels`, all that move.
    pub fn predict(
        &self,
        rungs: &[usize],
        kernels: &[&'static Family],
        delta: Delta,
    ) -> Result<Answer, InputError> {
        let needs = Needs { energy: true, ..Needs::default() };
        self.answer(&needs, |layout, rows| {
            predict(layout, rows, rungs, kernels, delta).map(Answer::of)
        })
    }
}

fn correlation_figure(row: Row<'_>, points: &[Point]) -> Figure {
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
