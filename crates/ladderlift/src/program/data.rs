//! `tau` and `reweight`: questions about a user's own file.

use ladderlift_userdata::Answer;
use serde_json::{Map, json};

use super::correlation_figure::correlation_figure;
use super::data_arguments::{ReweightOptions, TauOptions};
use super::outcome::{Status, Stop};
use super::rows::{self, Detail, list, object, printable};
use super::{picture, print};
use crate::pipeline::Table;

pub(super) fn tau(options: &TauOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.file.data().tau(options.column.as_deref(), options.equilibrate)?;
    let table = &answer.tables[0].1;
    let row = table.rows().next().expect("there is one τ");
    if let Some(path) = &options.plot {
        picture::write(&correlation_figure(row, &answer.correlation), path)?;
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
        let mut all = tables_as_json(&answer);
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

pub(super) fn conclude(answer: &Answer<Table>) -> Result<Status, Stop> {
    answer
        .warnings
        .iter()
        .for_each(|warning| print::err(&format!("warning: {}", printable(warning))));
    answer.failure.clone().map_or(Ok(Status::Done), |cause| Err(Stop(Status::Failed, cause)))
}

pub(super) fn tables_as_json(answer: &Answer<Table>) -> Map<String, serde_json::Value> {
    answer.tables.iter().map(|(name, table)| ((*name).into(), list(table))).collect()
}

pub(super) fn finish_json(mut object: Map<String, serde_json::Value>, answer: &Answer<Table>) {
    object.insert(
        "warnings".into(),
        json!(Vec::from_iter(answer.failure.iter().chain(&answer.warnings))),
    );
    print::out(&json!(object).to_string());
}

pub(super) fn show(table: &Table) {
    let cells = Vec::from_iter(table.rows().map(|row| row.values().collect()));
    print::out(&rows::aligned(&Vec::from_iter(table.names()), &cells, Detail::Brief));
}
