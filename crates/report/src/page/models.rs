//! Tables of what calibrated models give for the claims.

use ladderlift_figures::{Page, Phrase};
use ladderlift_stages::stage::Planned;
use ladderlift_tables::records::Record;

use crate::Modelled;
use crate::claims::Claims;
use crate::page::finished::Finished;

/// The stage whose table of models has the claim `id`.
pub(crate) fn stage_of<'a>(id: &str, all: &'a [Finished]) -> Option<&'a str> {
    let has_claim = |planned: &Planned| {
        Claims::of(planned)
            .is_some_and(|claims| claims.all_untested().iter().any(|row| row.id == id))
    };
    let mut stages = all.iter().flat_map(|finished| finished.of_kind("claims"));
    let found = stages.find(|(own, stored)| stored.has_table(Modelled::TABLE) && has_claim(own));
    found.map(|(planned, _)| planned.name.as_str())
}

/// The `rows` of a `claims` stage, under its caption.
pub(crate) fn table(planned: &Planned, rows: &[Modelled]) -> Page {
    let (header, lines) = Modelled::in_words(rows);
    let cells = |line: Vec<String>| line.iter().map(|cell| Phrase::figure(cell)).collect();
    let settings = planned.settings();
    let caption = settings["caption"].as_str().unwrap_or_default();
    Page::default().paragraph(format!("{caption} {}", Modelled::LEGEND).trim()).dense(
        &Vec::from_iter(header.iter().map(String::as_str)),
        lines.into_iter().map(cells).collect(),
    )
}
