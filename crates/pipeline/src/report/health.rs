//! Whether each run can be trusted: its weights, how its chains got about, and its warnings.

use ladderlift_figures::{Page, Phrase, Tone};

use super::Finished;
use super::numbers::{estimate, rounded};
use crate::Failure;
use crate::case::CaseId;
use crate::plan::Planned;
use crate::stage::Lineage;
use crate::stages::default_figures;
use crate::store::Stored;
use crate::table::{Row, Table};

const LEGEND: &str = "Occupancy is the visits to the least and the most visited rung, over the even share. \
    Acceptance is the share of iterations that change the rung. A round trip goes from one end rung to the \
    other and back. Effective samples are all iterations over the longest τ that an autocorrelation stage \
    found; † marks an unreliable one.";
/// Up to this many cases are shown without being asked for.
const FEW_CASES: usize = 10;

pub(super) fn section(all: &[Finished<'_>]) -> Result<Page, Failure> {
    let mut page = Page::default();
    for finished in all.iter().filter(|finished| !finished.results.is_empty()) {
        if page.is_empty() {
            page = page.paragraph(LEGEND);
        }
        page = page.subsection("", &finished.pipeline.name).append(warnings(finished));
        for (planned, stored) in finished.of_kind("weights") {
            page = page.append(weights(planned, stored)?);
        }
        let (mut tempered, mut runs) = (Vec::new(), Page::default());
        for (planned, stored) in finished.of_kind("sample").chain(finished.of_kind("import")) {
            let Some(lineage) = planned.stage.lineage() else { continue };
            let moves = lineage.cases.iter().any(|case| case.kernel != "fixed");
            if moves && stored.manifest.files.contains_key("rung_visits.parquet") {
                tempered.push((planned.name.as_str(), lineage));
            }
            runs = runs.append(run(finished, planned, lineage, stored)?);
        }
        if let Some(figure) = default_figures::of_visits(&tempered, &finished.inputs())? {
            page = page.figure(&figure.svg(), "The visits to each rung", &[]);
        }
        page = page.append(runs);
    }
    Ok(page)
}

fn warnings(finished: &Finished<'_>) -> Page {
    let (mut listed, mut count) = (Page::default(), 0);
    for planned in &finished.pipeline.stages {
        let stored = finished.results.get(&planned.name);
        let none = || vec!["it has no result that is up to date".into()];
        for warning in stored.map_or_else(none, |stored| stored.manifest.warnings()) {
            (listed, count) =
                (listed.text(Phrase::code(&planned.name).then(": ").then(warning)), count + 1);
        }
    }
    match count {
        0 => Page::default().text(Phrase::badge("no warnings", Tone::Good)),
        _ => Page::default()
            .fold(Phrase::badge(&format!("warnings: {count}"), Tone::Doubtful), listed),
    }
}

fn weights(planned: &Planned, stored: &Stored) -> Result<Page, Failure> {
    let name = Phrase::code(&planned.name);
    let Some(rounds) = stored.table_if_any("rounds")? else {
        return Ok(Page::default().text(name.then(": the weights are exact.")));
    };
    let (rounds, last) = (Vec::from_iter(rounds.rows()), stored.table("weights")?);
    let same = |column| move |a: &Row<'_>, b: &Row<'_>| a.number(column) == b.number(column);
    let ladder = |rows: &[Row<'_>]| {
        let rungs = rows[0].number("rungs");
        let by_round = |of: &dyn Fn(&Row<'_>) -> f64| {
            let largest = rows
                .chunk_by(same("round"))
                .map(|round| round.iter().map(of).fold(f64::NAN, f64::max));
            Phrase::list(
                largest.filter(|value| !value.is_nan()).map(|value| format!("{value:.3}").into()),
                " → ",
            )
        };
        let converged =
            last.rows().any(|row| row.number("rungs") == rungs && row.flag("converged"));
        vec![
            rungs.to_string().into(),
            by_round(&|row| libm::log(rungs * row.number("occupancy")).abs()),
            by_round(&|row| row.number("error")),
            if converged {
                Phrase::badge("yes", Tone::Good)
            } else {
                Phrase::badge("no", Tone::Bad)
            },
        ]
    };
    let header = ["K", "largest |ln(K·occupancy)|", "largest error of a weight", "converged"];
    let rows = rounds.chunk_by(same("rungs")).map(ladder).collect();
    Ok(Page::default().text(name.then(": the weights, round by round.")).cards(&header, rows))
}

fn run(
    finished: &Finished<'_>,
    planned: &Planned,
    lineage: &Lineage,
    stored: &Stored,
) -> Result<Page, Failure> {
    let (traffic, visits) = (stored.table_if_any("traffic")?, stored.table_if_any("rung_visits")?);
    let readers = finished
        .of_kind("autocorrelation")
        .filter(|(other, _)| other.inputs.contains(&planned.name));
    let times: Vec<Table> =
        readers.map(|(_, stored)| stored.table("tau")).collect::<Result<_, _>>()?;
    let iterations = match (lineage.run.imported, &visits) {
        (Some(_), Some(visits)) => visits.rows().map(|row| row.number("count")).sum(),
        _ => lineage.run.chains as f64 * lineage.run.iterations as f64,
    };
    let cells = |&case: &CaseId| {
        let own = |row: &Row<'_>| case.owns(row) && case.kernel != "fixed";
        let counted = traffic.iter().flat_map(Table::rows).find(own);
        let count = |value, error| counted.map_or("–".into(), |row| estimate(&row, value, error));
        let shares = visits.iter().flat_map(Table::rows).filter(own);
        let shares = shares.map(|row| row.number("count") * case.rungs as f64 / iterations);
        let range = shares.fold(None, |range: Option<(f64, f64)>, share| {
            Some(range.map_or((share, share), |(least, most)| (least.min(share), most.max(share))))
        });
        let found = times
            .iter()
            .flat_map(Table::rows)
            .filter(|row| case.owns(row) && row.number("tau").is_finite());
        let slowest = found.max_by(|a, b| a.number("tau").total_cmp(&b.number("tau")));
        let effective = |row: Row<'_>| {
            let samples = iterations / row.number("tau");
            let mark = if row.flag("reliable") { "" } else { " †" };
            rounded(samples, samples * row.number("tau_error") / row.number("tau"))
                .then(format!("{mark} ({})", row.text("observable")))
        };
        vec![
            Phrase::figure(&case.to_string()),
            Phrase::figure(
                &range.map_or("–".into(), |(least, most)| format!("{least:.2} to {most:.2}")),
            ),
            count("acceptance", "acceptance_error"),
            count("round_trips", "round_trips_error"),
            slowest.map_or("–".into(), effective),
        ]
    };
    let header = ["case", "occupancy", "acceptance", "round trips", "effective samples"];
    let table = Page::default().cards(&header, lineage.cases.iter().map(cells).collect());
    let name = Phrase::code(&planned.name).then(format!(": {}", lineage.run_length()));
    let shown = lineage.cases.len() <= FEW_CASES && !finished.gathered;
    Ok(if shown {
        Page::default().text(name).append(table)
    } else {
        Page::default().fold(name, table)
    })
}
