//! Measured times beside predicted ones.

use ladderlift_figures::{Page, Phrase};
use ladderlift_tables::records::{ByCase, CaseId, Compared};
use ladderlift_tables::store::Failure;

use crate::page::finished::Finished;
use crate::page::numbers::{dagger, rounded, solved};

const HEADER: [&str; 8] =
    ["case", "τ of", "stage", "Γ", "measured", "predicted", "ratio", "standard errors apart"];

pub(crate) fn section(all: &[Finished]) -> Result<Page, Failure> {
    let mut page = Page::default();
    for finished in all {
        for (planned, lineage, stored) in finished.lineages("comparison") {
            let table: ByCase<Compared> = lineage.read(stored)?;
            let cells = |(case, row): (&CaseId, &Compared)| {
                vec![
                    Phrase::figure(&case.to_string()),
                    row.observable.as_str().into(),
                    Phrase::figure(&row.stage),
                    row.steps.to_string().into(),
                    rounded(row.tau, row.tau_error).then(dagger(row.reliable)),
                    solved(row.predicted, row.predicted_error),
                    rounded(row.ratio, row.ratio_error),
                    format!("{:+.1}", row.deviation).replace("NaN", "–").into(),
                ]
            };
            let every_time = Page::default().table(&HEADER, table.iter().map(cells).collect());
            page = page
                .subsection("", format!("{}: {}", finished.plan.name, planned.name))
                .paragraph(
                    Phrase::from(summary(table.iter().map(|(_, row)| row).collect()))
                        .then(Phrase::list(finished.links(&planned.name), ", ")),
                )
                .fold("Every time († marks an unreliable one)", every_time);
        }
    }
    Ok(page)
}

fn summary(mut rows: Vec<&Compared>) -> String {
    let all = rows.len();
    rows.retain(|row| row.reliable);
    let mut text = format!("{} of {all} times are reliable. ", rows.len());
    let (ideal, exact): (Vec<&Compared>, Vec<&Compared>) =
        rows.into_iter().partition(|row| row.ideal);
    if !exact.is_empty() {
        let deviations = exact.iter().map(|row| row.deviation.abs());
        let typical = (deviations.clone().map(|z| z * z).sum::<f64>() / exact.len() as f64).sqrt();
        let (count, worst) = (exact.len(), deviations.fold(0.0, f64::max));
        text += &format!(
            "The {count} with a prediction at their own Γ lie {typical:.2} standard errors from it in root mean square, and {worst:.1} at most. "
        );
    }
    if !ideal.is_empty() {
        let ratios = ideal.iter().map(|row| row.ratio);
        let (least, most) = (ratios.clone().fold(f64::MAX, f64::min), ratios.fold(0.0, f64::max));
        text += &format!(
            "The {} with only the limit of fresh configurations are {least:.2} to {most:.2} times that limit. ",
            ideal.len()
        );
    }
    text
}
