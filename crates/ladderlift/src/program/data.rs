//! `tau`, `reweight` and `predict`: questions about a user's own file.

use ladderlift_pipeline::{Answer, Table};
use serde_json::{Map, json};

use super::data_arguments::{PredictOptions, ReweightOptions, TauOptions};
use super::outcome::{Status, Stop};
use super::print;
use super::rows::{self, Detail, list, object, printable, with_error};

pub(super) fn tau(options: &TauOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.file.data().tau(options.column.as_deref(), options.equilibrate)?;
    let table = &answer.tables[0].1;
    let row = table.rows().next().expect("there is one τ");
    if let Some(path) = &options.plot {
        answer.plot(path).map_err(|failure| Stop(Status::Failed, failure.to_string()))?;
    }
    if json {
        finish_json(object(table.names(), row.values()), &answer);
    } else {
        show(table);
    }
    conclude(&answer)
}

pub(super) fn reweight(options: &ReweightOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.ladder.data().reweight(&options.wanted())?;
    if json {
        let mut all: Map<_, _> =
            answer.tables.iter().map(|(name, table)| ((*name).into(), list(table))).collect();
        all.insert(
            "reliable".into(),
            answer.tables[0].1.rows().all(|row| row.flag("reliable")).into(),
        );
        finish_json(all, &answer);
    } else {
        for (index, (_, table)) in answer.tables.iter().enumerate() {
            (index > 0).then(|| print::out(""));
            show(table);
        }
    }
    conclude(&answer)
}

pub(super) fn predict(options: &PredictOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.ladder.data().predict(&options.rungs, &options.kernel, options.delta)?;
    let Some((predictions, chosen)) =
        answer.table("predictions").zip(answer.table("recommendation"))
    else {
        return conclude(&answer);
    };
    let best = chosen.rows().next();
    if json {
        let recommendation = json!(best.map(|row| object(chosen.names(), row.values())));
        finish_json(
            Map::from_iter([
                ("predictions".into(), list(predictions)),
                ("recommendation".into(), recommendation),
            ]),
            &answer,
        );
        return conclude(&answer);
    }
    show(predictions);
    print::out(
        "\nTimes are in iterations, if each draws a fresh configuration; a real run may be slower.",
    );
    print::out(&best.map_or(
        "Recommendation: none, since no kernel crosses these ladders; try more rungs.".into(),
        |row| {
            let (kernel, rungs) = (row.text("kernel"), row.number("rungs"));
            let caveat =
                if row.flag("reliable") { "" } else { " The pilot is in doubt, and so is this." };
            let tau = with_error(row.number("tau_beta"), row.number("tau_beta_error"));
            format!("Recommendation: {kernel} on {rungs} rungs, with τ of β = {tau}.{caveat}")
        },
    ));
    conclude(&answer)
}

fn conclude(answer: &Answer) -> Result<Status, Stop> {
    answer
        .warnings
        .iter()
        .for_each(|warning| print::err(&format!("warning: {}", printable(warning))));
    answer.failure.clone().map_or(Ok(Status::Done), |cause| Err(Stop(Status::Failed, cause)))
}

fn finish_json(mut object: Map<String, serde_json::Value>, answer: &Answer) {
    object.insert(
        "warnings".into(),
        json!(Vec::from_iter(answer.failure.iter().chain(&answer.warnings))),
    );
    print::out(&json!(object).to_string());
}

fn show(table: &Table) {
    let cells = Vec::from_iter(table.rows().map(|row| row.values().collect()));
    print::out(&rows::aligned(&Vec::from_iter(table.names()), &cells, Detail::Brief));
}
