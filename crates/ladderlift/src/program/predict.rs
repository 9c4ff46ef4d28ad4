//! `predict`: what tempering would do, from a user's own pilot.

use ladderlift_report::figure_of_gains;
use ladderlift_stages::stage::with_error;
use ladderlift_tables::store::Table;
use ladderlift_userdata::Answer;
use serde_json::json;

use super::data::{conclude, finish_json, show, tables_as_json};
use super::data_arguments::PredictOptions;
use super::outcome::{Status, Stop};
use super::rows::printable;
use super::{picture, print};

/// The columns of `predictions` that are printed for slow observables. `--json` has all.
const OF_GAINS: [&str; 9] = [
    "kernel",
    "rungs",
    "hottest",
    "observable",
    "expected_tau_observable",
    "expected_tau_observable_error",
    "gain",
    "gain_error",
    "gain_reliable",
];
/// These join them if some number is only bounded.
const BOUNDS: [&str; 2] = ["tau_observable_at_least", "gain_at_least"];

pub(super) fn predict(options: &PredictOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.data().predict(&options.wanted())?;
    let tables = ["predictions", "recommendation", "weights"].map(|name| answer.table(name));
    let [Some(predictions), Some(chosen), Some(weights)] = tables else {
        return conclude(&answer);
    };
    if let Some(path) = &options.plot {
        let in_kelvin = weights.rows().any(|row| row.number("temperature").is_finite());
        figure_of_gains(predictions, in_kelvin)
            .and_then(|figure| picture::write(&figure, path))
            .map_err(|failure| Stop(Status::Failed, failure.to_string()))?;
    }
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
    let has_gains = !options.observable.is_empty();
    if has_gains {
        show_gains(&answer, predictions);
    } else {
        show_times(
            &answer,
            &predictions.without(&[
                "gain_reliable",
                if options.hottest.is_empty() { "hottest" } else { "" },
            ]),
        );
    }
    let Some(row) = chosen.rows().next() else {
        print::out(
            "\nRecommendation: none, since no kernel crosses these ladders; try more rungs.",
        );
        return conclude(&answer);
    };
    print::out("\nStarting weights for the recommended ladder:\n");
    show(weights);
    print::out("");
    answer
        .advice
        .iter()
        .flat_map(|advice| advice.lines())
        .for_each(|line| print::out(&printable(line)));
    if !has_gains {
        let has_memory = row.number("expected_tau_beta").is_finite();
        let (prefix, kind) =
            if has_memory { ("expected_", "an expected") } else { ("", "an ideal") };
        let [tau, error] = ["", "_error"].map(|end| row.number(&format!("{prefix}tau_beta{end}")));
        let caveat = if row.flag(&format!("{prefix}reliable")) {
            ""
        } else {
            " The pilot raised a warning, so this is unreliable."
        };
        let (kernel, rungs, tau) =
            (row.text("kernel"), row.number("rungs"), with_error(tau, error));
        print::out(&format!(
            "Recommendation: {kernel} on {rungs} rungs, with {kind} τ of β = {tau}.{caveat}"
        ));
    }
    conclude(&answer)
}

fn show_gains(answer: &Answer<Table>, predictions: &Table) {
    if let Some(states) = answer.table("states").filter(|states| states.rows().len() > 0) {
        print::out(
            "The slow states, with their cores, their shares at the coldest rung, and the pilot's crossings:\n",
        );
        show(states);
        print::out("");
    }
    let has_bounds = predictions.rows().any(|row| row.number("gain").is_nan());
    let is_hidden =
        |name: &&str| !(OF_GAINS.contains(name) || (has_bounds && BOUNDS.contains(name)));
    show(&predictions.without(&Vec::from_iter(predictions.names().filter(is_hidden))));
    print::out(
        "\nThese are a model's predictions. τ is in iterations. A gain of 8 gives the average at the coldest rung 8 times sooner than a plain run.",
    );
}

fn show_times(answer: &Answer<Table>, predictions: &Table) {
    show(predictions);
    print::out(
        "\nTimes are in iterations. The first two are the ideal limit, in which each draws a fresh configuration.",
    );
    if let Some(memory) = answer.table("memory").filter(|memory| memory.rows().len() > 0) {
        print::out(
            "The expected ones are a reduced model's, whose energy has this τ at a fixed temperature:\n",
        );
        show(memory);
    }
    if let Some((ladder, whole)) =
        answer.table("tuned").zip(answer.table("barrier").and_then(|own| own.rows().next()))
    {
        let barrier = with_error(whole.number("barrier"), whole.number("barrier_error"));
        print::out(&format!(
            "\nThe whole barrier is Λ = {barrier}. On this tuned ladder, all neighbours should reject their swaps equally often:\n"
        ));
        show(ladder);
    }
}
