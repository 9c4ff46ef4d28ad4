//! Each figure and table, with what it was made from and how to make it again.

use ladderlift_figures::{Page, Phrase};
use ladderlift_stages::stage::{Planned, significant};
use ladderlift_tables::records::{ByCase, CaseId, Record};
use ladderlift_tables::store::{Failure, Stored};
use serde_json::Value;

use crate::page::finished::{Finished, copies};
use crate::page::models;
use crate::page::numbers::{dagger, rounded};
use crate::plots::default_figure;
use crate::{Modelled, Ranked, Speedup};

pub(crate) fn section(all: &[Finished]) -> Result<Page, Failure> {
    let mut parts = Vec::new();
    for finished in all {
        let mut kinds = finished.plan.stages.iter().map(|planned| planned.kind.name);
        let described = kinds.any(|kind| ["figure", "ranking"].contains(&kind));
        for (planned, stored) in finished.stages() {
            let heading = |title: &str| Page::default().subsection(&planned.name, title);
            let content = match planned.kind.name {
                "figure" => figure(planned, stored)?,
                // The table of an earlier version lacks the costs.
                "ranking" if stored.manifest.recipe.kind_version < planned.version() => {
                    figure(planned, stored)?
                }
                "ranking" => {
                    let rows = stored.rows::<Ranked>()?.iter().map(Ranked::in_words).collect();
                    figure(planned, stored)?
                        .paragraph(Ranked::LEGEND)
                        .table(&Ranked::header(), rows)
                }
                "table" => table(planned, stored)?,
                "claims" if stored.has_table(Modelled::TABLE) => {
                    heading(&planned.name).append(models::table(planned, &stored.rows()?))
                }
                kind if !described => {
                    let Some(figure) = default_figure(planned, &finished.inputs())? else {
                        continue;
                    };
                    let title = format!("{} ({kind})", planned.name);
                    heading(&title).figure(&figure.svg(), &title, &[])
                }
                _ => continue,
            };
            parts.push((planned, content.append(provenance(finished, planned, stored))));
        }
    }
    if all.iter().any(|finished| finished.gathered) {
        // The paper's own come first, by number, each with those that are named after it.
        parts.sort_by_key(|(planned, _)| {
            let first_word = planned.name.split('-').next().unwrap_or_default();
            (!first_word.ends_with(|c: char| c.is_ascii_digit()), &planned.name)
        });
    }
    Ok(parts.into_iter().fold(Page::default(), |page, (_, part)| page.append(part)))
}

fn figure(planned: &Planned, stored: &Stored) -> Result<Page, Failure> {
    let settings = planned.settings();
    let text = |key: &str| settings[key].as_str().filter(|text| !text.is_empty());
    let title = text("title").unwrap_or(&planned.name);
    let areas: Vec<[f64; 4]> =
        serde_json::from_slice(&stored.bytes("panels.json")?).map_err(Failure::other)?;
    let panels: Vec<_> =
        ('a'..).map(|letter| format!("{}.{letter}", planned.name)).zip(areas).collect();
    let svg = String::from_utf8(stored.bytes("figure.svg")?).map_err(Failure::other)?;
    let page =
        Page::default().subsection(&planned.name, &planned.name).figure(&svg, title, &panels);
    Ok(text("caption").into_iter().chain(text("runs")).fold(page, Page::paragraph))
}

fn table(planned: &Planned, stored: &Stored) -> Result<Page, Failure> {
    let table: ByCase<Speedup> =
        planned.stage.lineage().map_or(Ok(ByCase::default()), |own| own.read(stored))?;
    let cells = |(case, row): (&CaseId, &Speedup)| {
        let names = [
            case.rungs.to_string(),
            format!("{}{}", case.kernel, case.swept),
            row.observable.clone(),
        ];
        let numbers = row
            .numbers()
            .map(|(value, error, reliable)| rounded(value, error).then(dagger(reliable)));
        names.map(Phrase::from).into_iter().chain(numbers).collect()
    };
    Ok(Page::default()
        .subsection(&planned.name, &planned.name)
        .paragraph(planned.settings()["caption"].as_str().unwrap_or_default())
        .table(&["K", "kernel", "observable", "τ", "speed-up"], table.iter().map(cells).collect()))
}

/// The runs behind a stage, its tables, and its command.
fn provenance(finished: &Finished, planned: &Planned, stored: &Stored) -> Page {
    let behind = finished.plan.needed_for(std::slice::from_ref(&planned.name)).unwrap_or_default();
    let mut page = Page::default();
    for weights in behind.iter().filter(|stage| stage.kind.name == "weights") {
        let settings = weights.settings();
        let ladder = settings["ladder"].as_object().and_then(|ladders| ladders.values().next());
        let [from, to] = ["from", "to"]
            .map(|end| ladder.and_then(|ladder| ladder[end].as_f64()).unwrap_or(f64::NAN));
        let (model, method) = (words(&settings["model"]), words(&settings["method"]));
        let [from, to] = [from, to].map(|beta| significant(beta, 4));
        let seed = finished.plan.seed;
        let name = weights.stage.lineage().map_or("beta", |own| own.system().parameter().name);
        let parameter = if name == "beta" { "β" } else { "Field" };
        page = page.paragraph(format!(
            "Model: {model}. {parameter} from {from} to {to}, with {method} weights. Seed: {seed}."
        ));
    }
    for import in behind.iter().filter(|stage| stage.kind.name == "import") {
        page = page.paragraph(format!("Imported: {}.", words(&import.settings())));
    }
    let run = |stage: &&Planned| {
        let (lineage, mut settings) =
            (stage.stage.lineage().filter(|_| stage.kind.name == "sample")?, stage.settings());
        let mut rungs: Vec<usize> = lineage.cases.iter().map(|case| case.rungs).collect();
        rungs.sort_unstable();
        rungs.dedup();
        settings["rungs"] = rungs.into();
        let in_length = ["weights", "steps", "sweeps_steps", "iterations", "chains"];
        settings.as_object_mut()?.retain(|key, _| !in_length.contains(&key.as_str()));
        Some(vec![Phrase::code(&stage.name), lineage.run_length().into(), words(&settings).into()])
    };
    let own = copies(planned, stored).into_iter().filter(|_| finished.gathered);
    let own: Vec<Phrase> = own.map(|(_, copy)| Phrase::from(&copy).to_file(&copy)).collect();
    // A table of models reads many stages, and has all that it takes from them.
    let inputs = planned.inputs.iter().filter(|_| planned.kind.name != "claims");
    let stages = own.is_empty().then_some(&planned.name).into_iter().chain(inputs);
    let links = own.into_iter().chain(stages.flat_map(|stage| finished.links(stage)));
    page.cards(&["run", "length of each case", "settings"], behind.iter().filter_map(run).collect())
        .paragraph(Phrase::from("Files: ").then(Phrase::list(links, ", ")))
        .command(&finished.command(&planned.name))
}

/// Settings in a line, with hashes cut short.
fn words(value: &Value) -> String {
    match value {
        Value::Object(map) => {
            let kind = map.get("kind").map(words);
            let rest = map
                .iter()
                .filter(|(key, _)| *key != "kind")
                .map(|(key, value)| format!("{key} {}", words(value)));
            Vec::from_iter(kind.into_iter().chain(rest)).join("; ")
        }
        Value::Array(items) if items.iter().any(Value::is_object) => {
            Vec::from_iter(items.iter().map(|item| format!("({})", words(item)))).join(", ")
        }
        Value::Array(items) => Vec::from_iter(items.iter().map(words)).join(", "),
        Value::String(text) if text.len() == 64 && text.is_ascii() => format!("{}…", &text[..8]),
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or(other.to_string(), |number| number.to_string()),
    }
}
