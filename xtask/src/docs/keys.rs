//! The page of keys, from the JSON Schema of pipeline files.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{link, table};

const INTRODUCTION: &str = "# Keys of a pipeline file

This page lists every key. [Pipeline files](../pipelines.md) shows how to use them, and [Columns](columns.md) lists what each stage writes.

- A key that takes a list also takes one value alone.
- A whole number may be written `1e6` or `1_000_000`.
- A value may depend on `--scale`, as in `{smoke: 200, quick: 20000, paper: 1e6}`.
- A path is relative to the file in which it stands.
- A *sweep* runs every combination of the listed values.
- A dash in place of a default means that the key may be left out.

";

const KERNELS: &str = "The kernels";
const SWEEP: &str = " A list is a sweep.";

struct Writer<'a> {
    definitions: &'a Value,
    /// The heading under which each group of keys is listed, by its description.
    headings: BTreeMap<String, String>,
    page: String,
}

pub(super) fn page(schema: &Value) -> String {
    let kinds = kinds(&schema["properties"]["stages"]["additionalProperties"]);
    let links = kinds.iter().map(|(name, _)| link(&format!("`{name}`"), name));
    let page =
        format!("{INTRODUCTION}The kinds of stage are {}.\n\n", Vec::from_iter(links).join(", "));
    let mut writer =
        Writer { definitions: &schema["definitions"], headings: BTreeMap::new(), page };
    writer.section("## The top of a file", "", schema);
    for (name, keys) in kinds {
        writer.section(&format!("## `{name}`"), name, keys);
    }
    let names = schema["definitions"]["kernel"]["enum"].as_array().into_iter().flatten();
    let names = Vec::from_iter(names.map(in_words).filter(|name| *name == name.to_lowercase()));
    let names = names.join(", ");
    format!(
        "{}## {KERNELS}\n\nThe names are {names}. [Kernels](../kernels.md) says which to choose.",
        writer.page
    )
}

impl<'a> Writer<'a> {
    /// Writes the keys of an `object` of the stage `kind`, and then the groups of keys inside it.
    fn section(&mut self, heading: &str, kind: &str, object: &'a Value) {
        let keys = keys(object);
        let groups = self.new_groups(kind, &keys);
        let rows = keys.iter().map(|&(name, key)| {
            let meaning = description(key);
            // The schema adds this sentence to a model's numbers, after their default.
            let sweep = if meaning.ends_with(SWEEP) { SWEEP } else { "" };
            let meaning = meaning.trim_end_matches(SWEEP);
            let (meaning, default) = match meaning.rsplit_once(" Default: ") {
                _ if is_required(object, name) => (meaning, "**required**".into()),
                Some((meaning, default)) => (meaning, default.trim_end_matches('.').into()),
                None => (meaning, in_words(default_of(key))),
            };
            [format!("`{name}`"), self.accepted(key), default, format!("{meaning}{sweep}")]
        });
        let rows = table(["key", "takes", "default", "meaning"], rows);
        self.page += &format!("{heading}\n\n{}\n\n{rows}", description(object));
        for &(name, key) in &keys {
            let forms = self.forms(key);
            let explained = forms.iter().filter(|form| form.get("const").is_some());
            let rows = explained.map(|form| [in_words(&form["const"]), description(form)]);
            if rows.clone().next().is_some() {
                self.page += &table([&format!("`{name}`"), "meaning"], rows);
            }
        }
        for (heading, group) in groups {
            self.section(&format!("### {heading}"), kind, group);
        }
    }

    /// The groups of keys that these `keys` take and that have no heading yet, each with a new one.
    fn new_groups(&mut self, kind: &str, keys: &[(&str, &'a Value)]) -> Vec<(String, &'a Value)> {
        let mut groups = Vec::new();
        for &(name, key) in keys {
            if name != "stages" {
                let models = self.forms(key).into_iter().flat_map(kinds);
                groups.extend(models.map(|(model, keys)| (format!("The {name} `{model}`"), keys)));
            }
            for group in self.forms(key).into_iter().filter(|form| is_group(form)) {
                if self.headings.contains_key(&description(group)) {
                    continue;
                }
                let sharing = keys.iter().filter(|(_, other)| self.forms(other).contains(&group));
                let names = Vec::from_iter(sharing.map(|(name, _)| format!("`{name}`"))).join(", ");
                let heading = if kind.is_empty() { names } else { format!("{names} in `{kind}`") };
                self.headings.insert(description(group), heading.clone());
                groups.push((heading, group));
            }
        }
        groups
    }

    /// Each form that a value may have. A list is followed by the forms of its items.
    fn forms(&self, schema: &'a Value) -> Vec<&'a Value> {
        if let Some(name) = schema["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
            return self.forms(&self.definitions[name]);
        }
        let choices = ["anyOf", "oneOf", "allOf"].iter().find_map(|word| schema[word].as_array());
        // A value by scale, and a count that is written as text, are the same for all keys.
        let goes_without_saying = schema["type"] == "null"
            || schema["properties"].get("smoke").is_some()
            || schema.get("pattern").is_some();
        match choices.filter(|_| kinds(schema).is_empty()) {
            Some(choices) => choices.iter().flat_map(|choice| self.forms(choice)).collect(),
            None if goes_without_saying => Vec::new(),
            None if schema["type"] == "array" => {
                [vec![schema], self.forms(&schema["items"])].concat()
            }
            None => vec![schema],
        }
    }

    /// What a `key` takes, in words.
    fn accepted(&self, key: &'a Value) -> String {
        let mut words = Vec::<String>::new();
        for word in self.forms(key).into_iter().flat_map(|form| self.form_in_words(form)) {
            if !words.contains(&word) {
                words.push(word);
            }
        }
        words.sort_by_key(|word| word == "a list");
        match &words[..] {
            [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
            _ => words.concat(),
        }
    }

    fn form_in_words(&self, form: &Value) -> Vec<String> {
        if form == &self.definitions["kernel"] {
            return vec![link("a kernel", KERNELS)];
        }
        if let Some(values) = form["enum"].as_array() {
            return values.iter().map(in_words).collect();
        }
        if form.get("const").is_some() {
            return vec![in_words(&form["const"])];
        }
        let range = match (form["minimum"].as_u64(), form["maximum"].as_u64()) {
            (Some(least), Some(most)) => format!(" from {least} to {}", count(most)),
            _ => String::new(),
        };
        // A key that may be left out has the second type "null".
        vec![match form["type"].as_str().or(form["type"][0].as_str()) {
            _ if is_group(form) => link("further keys", &self.headings[&description(form)]),
            Some("integer") => format!("a whole number{range}"),
            Some("number") => format!("a number{range}"),
            Some("string") => "text".into(),
            Some("boolean") => "`true` or `false`".into(),
            Some("array") => "a list".into(),
            Some("object") => "a map".into(),
            _ => "a value".into(),
        }]
    }
}

/// Each value of `kind` in a tagged union, with the schema of its other keys.
fn kinds(union: &Value) -> Vec<(&str, &Value)> {
    let branches = union["allOf"].as_array().into_iter().flatten().map(|branch| &branch["then"]);
    branches
        .filter_map(|keys| Some((keys["properties"]["kind"]["const"].as_str()?, keys)))
        .collect()
}

/// The required keys, then the others, each by the alphabet.
fn keys(object: &Value) -> Vec<(&str, &Value)> {
    let all = object["properties"].as_object().into_iter().flatten();
    let mut keys = Vec::from_iter(all.map(|(name, key)| (name.as_str(), key)));
    keys.retain(|(name, _)| *name != "kind");
    keys.sort_by_key(|(name, _)| !is_required(object, name));
    keys
}

fn is_required(object: &Value, key: &str) -> bool {
    // A file that includes another has its stages from there.
    let lists = [&object["required"], &object["then"]["required"]];
    lists.iter().filter_map(|list| list.as_array()).flatten().any(|name| name == key)
}

/// The default may stand on the plain form of a value that can also be a list, or depend on the scale.
fn default_of(key: &Value) -> &Value {
    match key.get("anyOf") {
        Some(forms) if key.get("default").is_none() => default_of(&forms[0]),
        _ => &key["default"],
    }
}

fn is_group(form: &Value) -> bool {
    form.get("properties").is_some() && kinds(form).is_empty()
}

fn description(schema: &Value) -> String {
    schema["description"].as_str().unwrap_or_default().replace('\n', " ")
}

/// A value as it is written in a file, or a dash for one that says nothing.
fn in_words(value: &Value) -> String {
    match value {
        Value::String(text) if !text.is_empty() => format!("`{text}`"),
        Value::Bool(flag) => format!("`{flag}`"),
        Value::Number(number) => {
            number.as_u64().map_or(number.to_string(), count).trim_end_matches(".0").into()
        }
        Value::Array(items) if !items.is_empty() => {
            Vec::from_iter(items.iter().map(in_words)).join(", ")
        }
        _ => "–".into(),
    }
}

fn count(number: u64) -> String {
    match number.checked_ilog10() {
        Some(power @ 5..) if number == 10u64.pow(power) => format!("1e{power}"),
        _ => number.to_string(),
    }
}
