//! The claims that models have judged, side by side in words, for print and for the report.

use ladderlift_stages::stage::{Output, with_rounded_error};
use ladderlift_tables::store::Failure;

use super::row::Modelled;
use super::verdict::stated;
use crate::markup::{latex, markdown};

/// The verdict follows the first model, which decides it.
const VERDICT_COLUMN: usize = 6;

impl Modelled {
    pub(crate) const LEGEND: &'static str = "Our numbers here are predicted by a calibrated model, not measured. \
        The first model decides the verdict, and the others are only shown. Times are in iterations, \
        with one standard error; † marks an unreliable one.";

    /// The header, and a line for each claim in `rows`. Each claim has the same models.
    pub(crate) fn in_words(rows: &[Self]) -> (Vec<String>, Vec<Vec<String>>) {
        let mut header = Vec::from(["", "K", "kernel", "of", "paper"].map(String::from));
        let (mut lines, mut last_kind) = (Vec::new(), "");
        for claim in rows.chunk_by(|a, b| a.id == b.id) {
            let first = &claim[0];
            if lines.is_empty() {
                header.extend(claim.iter().map(|row| row.model.clone()));
                header.insert(VERDICT_COLUMN, "verdict".into());
            }
            let kind = if first.test == "value" { "τ" } else { "ratio" };
            let mut line = vec![
                if std::mem::replace(&mut last_kind, kind) == kind { "" } else { kind }.into(),
                first.ladders.clone(),
                first.kernels.clone(),
                first.observables.clone(),
                stated(&first.test, first.paper_value, first.paper_error),
            ];
            let number = |row: &Self| {
                with_rounded_error(row.value, row.error) + if row.reliable { "" } else { " †" }
            };
            line.extend(claim.iter().map(number));
            line.insert(VERDICT_COLUMN, first.verdict.clone());
            lines.push(line);
        }
        (header, lines)
    }

    pub(crate) fn print(rows: &[Self], caption: &str, output: &mut Output) -> Result<(), Failure> {
        let ((header, lines), caption) =
            (Self::in_words(rows), format!("{caption} {}", Self::LEGEND));
        output.draft.write("table.md", markdown(caption.trim(), &header, &lines).as_bytes())?;
        // Several models side by side fit a page only in small type.
        let size = "\\scriptsize\n\\setlength{\\tabcolsep}{2pt}\n";
        output.draft.write("table.tex", latex(caption.trim(), size, &header, &lines).as_bytes())
    }
}
