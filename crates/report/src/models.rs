//! Tables of what calibrated models give for the claims.

use ladderlift_figures::{Page, Phrase};
use ladderlift_findings::Modelled;
use ladderlift_stage::Planned;

/// The `rows` of a `claims` stage, under its caption.
pub(crate) fn table(planned: &Planned, rows: &[Modelled]) -> Page {
    let (header, lines) = Modelled::in_words(rows);
    let cells = |line: Vec<String>| line.iter().map(|cell| Phrase::figure(cell)).collect();
    let settings = planned.settings();
    let caption = settings["caption"].as_str().unwrap_or_default();
    Page::default().paragraph(format!("{caption} {}", Modelled::LEGEND).trim()).phrases(
        &Vec::from_iter(header.iter().map(String::as_str)),
        lines.into_iter().map(cells).collect(),
    )
}
