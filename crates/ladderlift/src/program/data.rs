//! `tau`, `reweight` and `predict`: questions about a user's own file.

use ladderlift_stages::stage::with_error;
use ladderlift_userdata::Answer;
use serde_json::{Map, json};

use super::correlation_figure::correlation_figure;
use super::data_arguments::{PredictOptions, ReweightOptions, TauOptions};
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

pub(super) fn predict(options: &PredictOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.data().predict(&options.rungs, &options.kernel, options.delta)?;
    let tables =
        ["predictions", "recommendation", "weights", "memory"].map(|name| answer.table(name));
    let [Some(predictions), Some(chosen), Some(weights), Some(memory)] = tables else {
        return conclude(&answer);
    };
    let (best, tuned) = (chosen.rows().next(), answer.table("tuned").zip(answer.table("barrier")));
    if json {
        let mut all = tables_as_json(&answer);
        for single in ["recommendation", "barrier"] {
            let first = all.get(single).and_then(|rows| rows.get(0)).cloned();
            all.insert(single.into(), json!(first));
        }
        all.entry("tuned").or_insert(json!(null));
        all.insert("advice".into(), json!(answer.advice));
        finish_json(all, &answer);
        return conclude(&answer);
    }
    show(predictions);
    print::out(
        "\nTimes are in iterations. The first two are the ideal limit, in which each draws a fresh configuration.",
    );
    let has_memory = memory.rows().len() > 0;
    if has_memory {
        print::out(
            "The expected ones are a reduced model's, whose energy has this τ at a fixed temperature:\n",
        );
        show(memory);
    }
    if let Some((ladder, Some(whole))) =
        tuned.map(|(ladder, barrier)| (ladder, barrier.rows().next()))
    {
        let barrier = with_error(whole.number("barrier"), whole.number("barrier_error"));
        print::out(&format!(
            "\nThe whole barrier is Λ = {barrier}. On this tuned ladder, all neighbours should reject their swaps equally often:\n"
        ));
        show(ladder);
    }
    let Some(row) = best else {
        print::out(
            "\nRecommendation: none, since no kernel crosses these ladders; try more rungs.",
        );
        return conclude(&answer);
    };
    print::out("\nStarting weights for the recommended ladder:\n");
    show(weights);
    let (prefix, kind) = if has_memory { ("expected_", "an expected") } else { ("", "an ideal") };
    let [tau, error] = ["", "_error"].map(|end| row.number(&format!("{prefix}tau_beta{end}")));
    let caveat = if row.flag(&format!("{prefix}reliable")) {
        ""
    } else {
        " The pilot raised a warning, so this is unreliable."
    };
    let (kernel, rungs, tau) = (row.text("kernel"), row.number("rungs"), with_error(tau, error));
    print::out("");
    answer.advice.iter().for_each(|advice| print::out(advice));
    print::out(&format!(
        "Recommendation: {kernel} on {rungs} rungs, with {kind} τ of β = {tau}.{caveat}"
    ));
    conclude(&answer)
}

fn conclude(answer: &Answer<Table>) -> Result<Status, Stop> {
    answer
        .warnings
        .iter()
        .for_each(|warning| print::err(&format!("warning: {}", printable(warning))));
    answer.failure.clone().map_or(Ok(Status::Done), |cause| Err(Stop(Status::Failed, cause)))
}

fn tables_as_json(answer: &Answer<Table>) -> Map<String, serde_json::Value> {
    answer.tables.iter().map(|(name, table)| ((*name).into(), list(table))).collect()
}

fn finish_json(mut object: Map<String, serde_json::Value>, answer: &Answer<Table>) {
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
