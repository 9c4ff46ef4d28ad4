//! Whether each run can be trusted: its weights, how its chains got about, and its warnings.

use ladderlift_figures::{Page, Phrase, Tone};
use ladderlift_stages::stage::{LadderKind, Lineage, Planned};
use ladderlift_tables::records::{
    ByCase, CaseId, LadderTraffic, Record, RoundWeight, RungVisits, Tau, Weight,
};
use ladderlift_tables::store::{Failure, Stored};

use crate::page::finished::Finished;
use crate::page::numbers::{dagger, rounded, yes_or_no};
use crate::page::tuning;
use crate::plots::figure_of_visits;

const LEGEND: &str = "Occupancy is the visits to the least and the most visited rung, over the even share. \
    Acceptance is the share of iterations that change the rung. A round trip goes from one end rung to the \
    other and back. Effective samples are all iterations over the longest τ that an autocorrelation stage \
    found; † marks an unreliable one.";
/// Up to this many cases are shown without being asked for.
const FEW_CASES: usize = 10;

pub(crate) fn section(all: &[Finished]) -> Result<Page, Failure> {
    let mut page = Page::default();
    for finished in all.iter().filter(|finished| !finished.results.is_empty()) {
        if page.is_empty() {
            page = page.paragraph(LEGEND);
        }
        page = page.subsection("", &finished.plan.name).append(warnings(finished));
        for (planned, lineage, stored) in finished.lineages("weights") {
            page = page.append(match lineage.ladder_kind {
                LadderKind::Tuned { .. } => tuning::section(finished, planned, lineage, stored)?,
                LadderKind::Unweighted => Page::default(),
                LadderKind::Plain => weights(planned, lineage, stored)?,
            });
        }
        let (mut tempered, mut runs) = (Vec::new(), Page::default());
        for (planned, lineage, stored) in
            finished.lineages("sample").chain(finished.lineages("import"))
        {
            let moves = lineage.cases.iter().any(|case| case.kernel != "fixed");
            if moves && stored.has_table(RungVisits::TABLE) {
                tempered.push((planned.name.as_str(), lineage));
            }
            runs = runs.append(run(finished, planned, lineage, stored)?);
        }
        if let Some(figure) = figure_of_visits(&tempered, &finished.inputs())? {
            page = page.figure(&figure.svg(), "The visits to each rung", &[]);
        }
        page = page.append(runs);
    }
    Ok(page)
}

fn warnings(finished: &Finished) -> Page {
    let mut listed = Vec::new();
    for planned in &finished.plan.stages {
        let stored = finished.results.get(&planned.name);
        let none = || vec!["it has no result that is up to date".into()];
        let warnings = stored.map_or_else(none, |stored| planned.warnings_of(stored));
        listed.extend(warnings.iter().map(|own| Phrase::code(&planned.name).then(": ").then(own)));
    }
    if listed.is_empty() {
        return Page::default().paragraph(Phrase::badge("no warnings", Tone::Good));
    }
    let summary = Phrase::badge(&format!("warnings: {}", listed.len()), Tone::Doubtful);
    Page::default().fold(summary, listed.into_iter().fold(Page::default(), Page::paragraph))
}

fn weights(planned: &Planned, lineage: &Lineage, stored: &Stored) -> Result<Page, Failure> {
    let name = Phrase::code(&planned.name);
    if !stored.has_table(RoundWeight::TABLE) {
        return Ok(Page::default().paragraph(name.then(": the weights are exact.")));
    }
    let (rounds, last): (ByCase<RoundWeight>, ByCase<Weight>) =
        (lineage.read(stored)?, lineage.read(stored)?);
    let ladder = |(case, rows): &(CaseId, Vec<RoundWeight>)| {
        let by_round = |of: &dyn Fn(&RoundWeight) -> f64| {
            let rounds = rows.chunk_by(|a, b| a.round == b.round);
            let largest = rounds.map(|round| round.iter().map(of).fold(f64::NAN, f64::max));
            Phrase::list(
                largest.filter(|value| !value.is_nan()).map(|value| format!("{value:.3}").into()),
                " → ",
            )
        };
        vec![
            format!("{}{}", case.rungs, case.swept).into(),
            by_round(&|row| libm::log(case.rungs as f64 * row.occupancy).abs()),
            by_round(&|row| row.error),
            yes_or_no(last.of(case).iter().any(|row| row.converged)),
        ]
    };
    let header = ["K", "largest |ln(K·occupancy)|", "largest error of a weight", "converged"];
    let rows = rounds.0.iter().map(ladder).collect();
    Ok(Page::default().paragraph(name.then(": the weights, round by round.")).cards(&header, rows))
}

fn run(
    finished: &Finished,
    planned: &Planned,
    lineage: &Lineage,
    stored: &Stored,
) -> Result<Page, Failure> {
    let (traffic, visits): (ByCase<LadderTraffic>, ByCase<RungVisits>) =
        (lineage.read(stored)?, lineage.read(stored)?);
    let readers = finished
        .of_kind("autocorrelation")
        .filter(|(other, _)| other.inputs.contains(&planned.name));
    let times: Vec<ByCase<Tau>> =
        readers.map(|(_, stored)| lineage.read(stored)).collect::<Result<_, _>>()?;
    let cells = |case: &CaseId| {
        let (run, visits, moves) =
            (lineage.variant(case).run, visits.of(case), case.kernel != "fixed");
        let iterations = match (run.imported, visits) {
            (Some(_), [_, ..]) => visits.iter().map(|row| row.count as f64).sum(),
            _ => (run.chains * case.replicas()) as f64 * run.iterations as f64,
        };
        let shares = visits.iter().map(|row| row.count as f64 * case.rungs as f64 / iterations);
        let range = shares.clone().reduce(f64::min).zip(shares.reduce(f64::max)).filter(|_| moves);
        let counted = traffic.of(case).first().filter(|_| moves);
        let found = times.iter().flat_map(|table| table.of(case)).filter(|row| row.tau.is_finite());
        let effective = |row: &Tau| {
            let samples = iterations / row.tau;
            let number = rounded(samples, samples * row.tau_error / row.tau);
            number.then(format!("{} ({})", dagger(row.reliable), row.observable))
        };
        vec![
            Phrase::figure(&case.to_string()),
            Phrase::figure(
                &range.map_or("–".into(), |(least, most)| format!("{least:.2} to {most:.2}")),
            ),
            counted.map_or("–".into(), |row| rounded(row.acceptance, row.acceptance_error)),
            counted.map_or("–".into(), |row| rounded(row.round_trips, row.round_trips_error)),
            found.max_by(|a, b| a.tau.total_cmp(&b.tau)).map_or("–".into(), effective),
        ]
    };
    let header = ["case", "occupancy", "acceptance", "round trips", "effective samples"];
    let table = Page::default().cards(&header, lineage.cases.iter().map(cells).collect());
    let name = Phrase::code(&planned.name).then(format!(": {}", lineage.run_length()));
    let shown = lineage.cases.len() <= FEW_CASES && !finished.gathered;
    Ok(if shown {
        Page::default().paragraph(name).append(table)
    } else {
        Page::default().fold(name, table)
    })
}
