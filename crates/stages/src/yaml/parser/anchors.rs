//! Anchors that a file defines more than once.
//!
//! YAML lets an alias mean the latest anchor of its name. `serde_yaml` may take another anchor
//! for it, with no error, so each definition gets a name of its own first.

use std::collections::HashMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

/// Each repeated name costs a parse of the file, so more than this many are left as they are, and refused.
const MOST_PROBES: usize = 500;

fn is_invalid(text: &str) -> bool {
    serde_yaml::Deserializer::from_str(text).any(|own| IgnoredAny::deserialize(own).is_err())
}

/// Gives the same YAML with no anchor defined twice, or `None` if there are too many to sort out.
pub(super) fn made_unique(text: &str) -> Option<String> {
    let name_at = |at: usize| {
        let is_end = |c: char| !(c.is_ascii_alphanumeric() || "-_".contains(c));
        text[at + 1..].split(is_end).next().unwrap_or_default()
    };
    let mut definitions = HashMap::<&str, usize>::new();
    for (at, _) in text.match_indices('&').filter(|(at, _)| !name_at(*at).is_empty()) {
        *definitions.entry(name_at(at)).or_default() += 1;
    }
    let repeated = |at: &usize| definitions.get(name_at(*at)).is_some_and(|&count| count > 1);
    let marks: Vec<usize> =
        text.match_indices(['&', '*']).map(|(at, _)| at).filter(repeated).collect();
    if marks.is_empty() || is_invalid(text) {
        return Some(text.into());
    }
    if marks.len() > MOST_PROBES {
        return None;
    }
    let (mut unique, mut copied, mut latest) = (String::new(), 0, HashMap::new());
    // No token may start with `@`, but comments and texts may hold one.
    for at in
        marks.into_iter().filter(|&at| is_invalid(&[&text[..at], "@", &text[at + 1..]].concat()))
    {
        let (name, end) = (name_at(at), at + 1 + name_at(at).len());
        if text[at..].starts_with('&') {
            latest.insert(name, at);
        }
        unique += &format!("{}-at-{}", &text[copied..end], latest.get(name).unwrap_or(&0));
        copied = end;
    }
    Some(unique + &text[copied..])
}
