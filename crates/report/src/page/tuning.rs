//! How a ladder tuned itself: its local barrier, and each round.

use ladderlift_figures::{Page, Phrase};
use ladderlift_stages::stage::{Lineage, Planned};
use ladderlift_tables::records::{ByCase, CaseId, Tuned};
use ladderlift_tables::store::{Failure, Stored};

use crate::page::finished::Finished;
use crate::page::numbers::{rounded, yes_or_no};
use crate::plots::figure_of_barrier;

const LEGEND: &str = "The local barrier λ is the rate at which close neighbours reject their swaps. Rungs crowd \
    where it is high, and a phase transition shows as a peak. The whole barrier Λ is the area under the curve.";

pub(crate) fn section(
    finished: &Finished,
    planned: &Planned,
    lineage: &Lineage,
    stored: &Stored,
) -> Result<Page, Failure> {
    let table: ByCase<Tuned> = lineage.read(stored)?;
    let ladder = |(case, rounds): &(CaseId, Vec<Tuned>)| {
        let last = &rounds[rounds.len() - 1];
        let steps: f64 = rounds.iter().map(|row| row.model_steps).sum();
        vec![
            format!("{}{}", case.rungs, case.swept).into(),
            rounded(last.total_barrier, last.total_barrier_error),
            format!("{:.2} to {:.2}", last.least_rejection, last.most_rejection).into(),
            format!("{:.3}", last.largest_error).into(),
            format!("{}, of {steps:.1e} steps in all", rounds.len()).into(),
            yes_or_no(last.converged),
        ]
    };
    let header =
        ["K", "barrier Λ", "swaps rejected", "largest error of a weight", "rounds", "converged"];
    let name = Phrase::code(&planned.name).then(": the ladder is tuned. ").then(LEGEND);
    let page = Page::default().paragraph(name).cards(&header, table.0.iter().map(ladder).collect());
    let figure = figure_of_barrier(&planned.name, lineage, &finished.inputs())?;
    Ok(figure.into_iter().fold(page, |page, figure| {
        page.figure(&figure.svg(), "The local barrier along the ladder", &[])
    }))
}
