//! What YAML 1.2 allows and `serde_yaml` refuses, rewritten so that it means the same.

use serde::Deserialize;
use serde::de::IgnoredAny;

/// Each costs a parse of the file.
const MOST_REWRITES: usize = 500;

/// The first error in the `text`, if it has one.
pub(super) fn first_error(text: &str) -> Option<serde_yaml::Error> {
    serde_yaml::Deserializer::from_str(text).find_map(|own| IgnoredAny::deserialize(own).err())
}

/// The same YAML on the same lines. Only a place at which the parser stops is touched.
pub(super) fn rewritten(text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..MOST_REWRITES {
        let Some((at, old, new)) = first_error(&text).and_then(|error| rewrite(&text, &error))
        else {
            break;
        };
        text.replace_range(at..at + old.len_utf8(), &new);
    }
    text
}

/// The place of a character, that character, and what is to stand there.
fn rewrite(text: &str, error: &serde_yaml::Error) -> Option<(usize, char, String)> {
    let (at, words) = (error.location()?.index(), error.to_string());
    let old = text.get(at..)?.chars().next()?;
    let in_name =
        words.contains("while scanning an anchor") || words.contains("while scanning an alias");
    let new = match old {
        // A tab after the dash of a list.
        '\t' => " ".into(),
        // A key with no value, as in `{partition:}`.
        ':' if text[at + 1..].starts_with([',', '}', ']']) => ": ".into(),
        // An anchor such as `&β`.
        _ if in_name && !old.is_whitespace() && !"[]{},".contains(old) => {
            format!("_{}_", u32::from(old))
        }
        _ => return None,
    };
    Some((at, old, new))
}
