//! From the bytes of a pipeline or a file of claims to its tree, with merge keys resolved.

use ladderlift_userdata::Place as _;
use std::collections::HashSet;
use std::path::Path;

use ladderlift_userdata::{Problem, decode};

use crate::yaml::node::{Content, MapEntry, Node};
use crate::yaml::parser;
use crate::yaml::parser::{Place, Raw};

/// The version of both formats.
const VERSION: u64 = 1;

/// The tree of the `file` that has these `bytes`.
pub fn parse_yaml(file: &Path, bytes: &[u8]) -> Result<Node, Problem> {
    let root = decode(bytes).and_then(|text| only_document(file, &text));
    let root = root.map_err(|problem| problem.in_file(file))?;
    // This comes before all else, since a later version may have keys that this one does not know.
    let (version, _) = root.split_off("version")?;
    match version.parse::<u64>().map_err(|problem| problem.under("version"))? {
        VERSION => Ok(root),
        other => {
            Err(root.fault("version", format!("this program reads version {VERSION}, not {other}")))
        }
    }
}

fn only_document(file: &Path, text: &str) -> Result<Node, Problem> {
    // Text copied from a web page has no-break spaces.
    let text = text.replace('\u{a0}', " ");
    check_characters(&text)?;
    // The parser also refuses a tab before a comment, or on a line that is otherwise blank.
    let lines = text.split_inclusive('\n').map(|line| match line.trim_start() {
        rest if rest.is_empty() || rest.starts_with('#') => line.replace('\t', " "),
        _ => line.into(),
    });
    let text: String = lines.collect::<String>().chars().map(readable).collect();
    let documents = parser::read(file, &text)?;
    let mut filled = documents.into_iter().filter(|(_, raw)| !matches!(raw, Raw::Empty));
    match (filled.next(), filled.next()) {
        (None, _) => Err(Problem::new("the file is empty").on_line(1)),
        (Some(only), None) => node(only),
        (_, Some((place, _))) => Err(Problem::new("a file holds one document only").at(&place)),
    }
}

/// The parser refuses control characters, even in comments, and ends a line at three rare ones.
fn readable(c: char) -> char {
    match c {
        '\n' | '\t' => c,
        '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => ' ',
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => '\u{fffd}',
        _ => c,
    }
}

fn check_characters(text: &str) -> Result<(), Problem> {
    for (line, number) in text.lines().zip(1..) {
        let content = line.trim_start();
        if content.is_empty() || content.starts_with('#') {
            continue;
        }
        let indentation = &line[..line.len() - content.len()];
        let cause = if indentation.contains('\t') {
            "this line is indented with a tab; YAML needs spaces"
        } else if indentation.chars().any(|c| c != ' ') {
            "this line is indented with a special space; YAML needs plain spaces"
        } else {
            continue;
        };
        return Err(Problem::new(cause).on_line(number));
    }
    Ok(())
}

fn node((place, raw): (Place, Raw)) -> Result<Node, Problem> {
    let nodes = |all: Vec<_>| all.into_iter().map(node).collect::<Result<Vec<_>, _>>();
    let content = match raw {
        Raw::Empty => Content::Empty,
        Raw::Text(text) if text.contains('\u{fffd}') => {
            let cause = "this line is not valid UTF-8; save the file as UTF-8";
            return Err(Problem::new(cause).at(&place));
        }
        Raw::Text(text) => Content::Text(text.trim().into()),
        Raw::List(items) => Content::List(nodes(items)?),
        Raw::Map(keys_and_values) => Content::Map(entries(nodes(keys_and_values)?)?),
    };
    Ok(Node { place, content })
}

fn entries(keys_and_values: Vec<Node>) -> Result<Vec<MapEntry>, Problem> {
    let (mut own, mut taken) = (Vec::<MapEntry>::new(), HashSet::new());
    let mut rest = keys_and_values.into_iter();
    while let (Some(name), Some(mut value)) = (rest.next(), rest.next()) {
        let key = name.text()?.to_owned();
        if !taken.insert(key.clone()) {
            let first = own.iter().find(|entry| entry.key == key);
            let first = first.and_then(|entry| entry.place.line()).unwrap_or(1);
            let cause = format!("the key `{key}` is repeated; it is first on line {first}");
            return Err(name.problem(cause));
        }
        if let Content::Empty = value.content {
            value.place = name.place.clone();
        }
        own.push(MapEntry { key, place: name.place, value });
    }
    // A map's own keys win over merged ones, and earlier sources over later.
    if let Some(index) = own.iter().position(|entry| entry.key == "<<") {
        for source in own.remove(index).value.items() {
            let unset = source.entries()?.iter().filter(|entry| taken.insert(entry.key.clone()));
            own.extend(unset.cloned());
        }
    }
    Ok(own)
}
