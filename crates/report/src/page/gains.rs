//! Whether tempering paid: what an effective sample cost, and on which rungs the slow states were crossed.

use ladderlift_figures::{Page, Phrase};
use ladderlift_stages::stage::{Lineage, Planned};
use ladderlift_tables::records::{ByCase, CaseId, SampleCost, StateCrossings};
use ladderlift_tables::store::{Failure, Stored};

use crate::page::finished::Finished;
use crate::page::numbers::{dagger, rounded};
use crate::plots::figure_of_crossings;

const LEGEND: &str = "Tempering pays if an average at the wanted temperature is known sooner than from a plain run there. \
    Its cost is the number of steps that are worth one independent sample. The gain is a plain run's cost over this one's, \
    and is measured only beside a plain run that has mixed; † marks a run that is too short. \
    The figures show where the gain comes from: how often each slow observable changes its state on each rung. \
    A rung without a crossing has no marker.";
/// Up to this many rows are shown without being asked for.
const FEW_ROWS: usize = 10;

pub(crate) fn section(all: &[Finished]) -> Result<Page, Failure> {
    let mut page = Page::default();
    for finished in all {
        let mut own = Page::default();
        for (planned, lineage, stored) in
            finished.lineages("averages").chain(finished.lineages("profile"))
        {
            own = own.append(costs(planned, lineage, stored)?);
        }
        for (planned, lineage, stored) in finished.lineages("autocorrelation") {
            own = own.append(crossings(finished, planned, lineage, stored)?);
        }
        if !own.is_empty() {
            page = page.subsection("", &finished.plan.name).append(own);
        }
    }
    Ok(if page.is_empty() { page } else { Page::default().paragraph(LEGEND).append(page) })
}

fn folded(title: Phrase, header: &[&str], rows: Vec<Vec<Phrase>>) -> Page {
    match rows.len() {
        0 => Page::default(),
        1..=FEW_ROWS => Page::default().paragraph(title).cards(header, rows),
        _ => Page::default().fold(title, Page::default().cards(header, rows)),
    }
}

fn costs(planned: &Planned, lineage: &Lineage, stored: &Stored) -> Result<Page, Failure> {
    let table: ByCase<SampleCost> = lineage.read(stored)?;
    let cells = |(case, row): (&CaseId, &SampleCost)| {
        let marked = |value, error| rounded(value, error).then(dagger(row.reliable));
        vec![
            case.to_string().into(),
            Phrase::code(&row.observable),
            marked(row.steps_per_sample, row.steps_per_sample_error),
            if row.gain.is_nan() { "–".into() } else { marked(row.gain, row.gain_error) },
        ]
    };
    let rows = table.iter().filter(|(_, row)| row.steps_per_sample.is_finite()).map(cells);
    let title = Phrase::code(&planned.name).then(": the cost at its coldest temperature");
    let header = ["case", "observable", "steps for one effective sample", "gain"];
    Ok(folded(title, &header, rows.collect()))
}

fn crossings(
    finished: &Finished,
    planned: &Planned,
    lineage: &Lineage,
    stored: &Stored,
) -> Result<Page, Failure> {
    let table: ByCase<StateCrossings> = lineage.read(stored)?;
    let (mut rows, mut slow) = (Vec::new(), Vec::new());
    for (case, own) in &table.0 {
        for rungs in own.chunk_by(|a, b| a.observable == b.observable) {
            let (coldest, all) =
                (&rungs[rungs.len() - 1], rungs.iter().map(|row| row.crossings).sum::<u64>());
            slow.extend((all > 0).then_some(&coldest.observable));
            let counts = [coldest.states as u64, all, rungs[0].crossings, coldest.crossings];
            let names = [case.to_string().into(), Phrase::code(&coldest.observable)];
            rows.push(
                names.into_iter().chain(counts.map(|count| count.to_string().into())).collect(),
            );
        }
    }
    let mut drawn = lineage.clone();
    drawn.observables.retain(|name| slow.contains(&name));
    let header =
        ["case", "observable", "slow states", "crossings", "on the hottest rung", "on the coldest"];
    let page = folded(Phrase::code(&planned.name).then(": the crossings"), &header, rows);
    // A plain run has one rung, whose count the table gives.
    if lineage.cases.iter().all(|case| case.kernel == "fixed")
        && table.iter().all(|(case, row)| row.iterations == 0 || row.rung + 1 == case.rungs)
    {
        return Ok(page);
    }
    let figure = figure_of_crossings(&planned.name, &drawn, &finished.inputs())?;
    Ok(figure
        .into_iter()
        .fold(page, |page, own| page.figure(&own.svg(), "The crossings on each rung", &[])))
}
