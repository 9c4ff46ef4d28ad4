//! Measured times beside predicted ones.

use ladderlift_figures::{Page, Phrase};

use super::Finished;
use super::numbers::{estimate, prediction};
use crate::Failure;
use crate::table::Row;

const HEADER: [&str; 8] =
    ["case", "τ of", "stage", "Γ", "measured", "predicted", "ratio", "errors apart"];

pub(super) fn section(all: &[Finished<'_>]) -> Result<Page, Failure> {
    let mut page = Page::default();
    for finished in all {
        for (planned, stored) in finished.of_kind("comparison") {
            let table = stored.table("comparison")?;
            let cases = planned.stage.lineage().map_or(&[][..], |lineage| &lineage.cases);
            let cells = |row: Row<'_>| {
                let case = cases.iter().find(|case| case.owns(&row)).map(ToString::to_string);
                vec![
                    Phrase::figure(&case.unwrap_or_default()),
                    row.text("observable").into(),
                    Phrase::figure(row.text("stage")),
                    row.number("steps").to_string().into(),
                    estimate(&row, "tau", "tau_error").then(if row.flag("reliable") {
                        ""
                    } else {
                        " †"
                    }),
                    prediction(&row),
                    estimate(&row, "ratio", "ratio_error"),
                    format!("{:+.1}", row.number("deviation")).replace("NaN", "–").into(),
                ]
            };
            let every_time = Page::default().phrases(&HEADER, table.rows().map(cells).collect());
            page = page
                .subsection("", format!("{}: {}", finished.pipeline.name, planned.name))
                .text(
                    Phrase::from(summary(table.rows().collect()))
                        .then(Phrase::list(finished.links(&planned.name), ", ")),
                )
                .fold("Every time († marks an unreliable one)", every_time);
        }
    }
    Ok(page)
}

fn summary(mut rows: Vec<Row<'_>>) -> String {
    let all = rows.len();
    rows.retain(|row| row.flag("reliable"));
    let mut text = format!("{} of {all} times are reliable. ", rows.len());
    let (ideal, exact): (Vec<Row<'_>>, Vec<Row<'_>>) =
        rows.into_iter().partition(|row| row.flag("ideal"));
    if !exact.is_empty() {
        let deviations = exact.iter().map(|row| row.number("deviation").abs());
        let typical = (deviations.clone().map(|z| z * z).sum::<f64>() / exact.len() as f64).sqrt();
        let (count, worst) = (exact.len(), deviations.fold(0.0, f64::max));
        text += &format!(
            "The {count} with a prediction at their own Γ lie {typical:.2} standard errors from it in root mean square, and {worst:.1} at most. "
        );
    }
    if !ideal.is_empty() {
        let ratios = ideal.iter().map(|row| row.number("ratio"));
        let (least, most) = (ratios.clone().fold(f64::MAX, f64::min), ratios.fold(0.0, f64::max));
        text += &format!(
            "The {} with only the limit of fresh configurations are {least:.2} to {most:.2} times that limit. ",
            ideal.len()
        );
    }
    text
}
