//! The page of tables and their columns.

use super::records::{Column, Record, Records};
use super::tables::{COMMANDS, Listed, NOT_WRITTEN, STAGES};
use super::{link, table};

const INTRODUCTION: &str = "# Columns of the tables

This page lists every table that a stage writes, and every one that a command prints. [Keys](keys.md) lists what the stages take.

A stage's table is the file `<out>/<pipeline>/<stage>/<table>.parquet`. `ladderlift show` prints it, and polars or pyarrow open it in one call. Most tables begin with the columns that say which *case* of a sweep each row belongs to:

| column | type | meaning |
|---|---|---|
| `kernel` | text | The move on the ladder. It is `imported` for your own files. |
| `delta` | number | δ of a lifted kernel, and 0 for the others. |
| `rungs` | integer | The number of rungs, K. |
| each swept key | number | Its value, such as the `side` of a lattice or `steps`. Only a key that is written as a list has a column. |

- Where `tau` and `tau_error` share a line, the second is the standard error of the first. So it is for every such pair.
- A number that is unknown, or known to be wrong, is null. One that is only uncertain has `reliable: false`; the [checks](../reliability.md) decide that.
- For the model `ising-field`, the column `beta` is called `field`, and `energy` is called `conjugate`, which is −βΣσ. Longer names such as `tau_beta` stay as they are.

";

pub(super) fn page(records: &Records) -> Result<String, String> {
    let all = || STAGES.iter().chain(COMMANDS).flat_map(|(_, tables)| *tables);
    let is_listed = |name: &str| all().any(|table| table.records.contains(&name));
    if let Some(name) =
        records.keys().find(|name| !is_listed(name) && !NOT_WRITTEN.contains(&&***name))
    {
        return Err(format!("the record {name} is in no table of xtask/src/docs/tables.rs"));
    }
    let (mut contents, mut sections) = (Vec::new(), String::new());
    for (what, owners) in [("stage", STAGES), ("command", COMMANDS)] {
        for (owner, tables) in owners {
            let heading = format!("The {what} `{owner}`");
            let names = Vec::from_iter(tables.iter().map(|table| format!("`{}`", table.name)));
            contents.push([link(&format!("the {what} `{owner}`"), &heading), names.join(", ")]);
            sections += &format!("## {heading}\n\n");
            for table in *tables {
                sections += &section(table, records)?;
            }
        }
    }
    Ok(format!("{INTRODUCTION}{}{sections}", table(["written by", "tables"], contents)))
}

fn section(listed: &Listed, records: &Records) -> Result<String, String> {
    let find = |name: &&str| records.get(*name).ok_or(format!("there is no record {name}"));
    let parts: Vec<&Record> = listed.records.iter().map(find).collect::<Result<_, _>>()?;
    let columns = parts.iter().flat_map(|part| &part.columns);
    let columns = Vec::from_iter(columns.filter(|column| !listed.without.contains(&&*column.name)));
    // An error of which nothing more is said shares the line of the column before it.
    let is_error_of = |value: &&Column, error: &&Column| {
        error.name == format!("{}_error", value.name)
            && ["", "Its standard error."].contains(&&*error.meaning)
    };
    let row = |pair: &[&Column]| {
        let names = Vec::from_iter(pair.iter().map(|column| format!("`{}`", column.name)));
        let kind = match &*pair[0].rust_type {
            "f64" => "number",
            "String" => "text",
            "bool" => "yes or no",
            _ => "integer",
        };
        [names.join(", "), kind.into(), pair[0].meaning.clone()]
    };
    let about = if listed.about.is_empty() { &parts[0].about } else { listed.about };
    let text = [about, listed.when, listed.begins_with.in_words()].join(" ");
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    let rows = table(["column", "type", "meaning"], columns.chunk_by(is_error_of).map(row));
    Ok(format!("### `{}`\n\n{text}\n\n{rows}", listed.name))
}
