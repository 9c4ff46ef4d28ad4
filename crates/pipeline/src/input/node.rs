//! A YAML tree in which every value knows its line.

use serde::de::DeserializeOwned;

use super::Problem;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) line: usize,
    pub(super) content: Content,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Empty,
    Text(String),
    List(Vec<Node>),
    Map(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) key: String,
    pub(crate) line: usize,
    pub(crate) value: Node,
}

impl Node {
    pub(crate) fn parse<T: DeserializeOwned>(&self) -> Result<T, Problem> {
        T::deserialize(self).map_err(|problem| problem.on_line(self.line))
    }

    pub(crate) fn entries(&self) -> Result<&[Entry], Problem> {
        match &self.content {
            Content::Map(entries) => Ok(entries),
            _ => Err(self.expected("keys with values")),
        }
    }

    /// A list's items. A single value is a list of one.
    pub(crate) fn items(&self) -> &[Node] {
        match &self.content {
            Content::List(items) => items,
            Content::Empty => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn text(&self) -> Result<&str, Problem> {
        match &self.content {
            Content::Text(text) => Ok(text),
            _ => Err(self.expected("a single value")),
        }
    }

    /// The value of `key`, or this node if it has no such key: the best place to point at.
    pub(crate) fn at(&self, key: &str) -> &Node {
        self.get(key).unwrap_or(self)
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Node> {
        self.entries().ok()?.iter().find(|entry| entry.key == key).map(|entry| &entry.value)
    }

    /// The value of `key`, and the map without it.
    pub(crate) fn split_off(&self, key: &str) -> Result<(Node, Node), Problem> {
        let mut rest = self.entries()?.to_vec();
        let Some(index) = rest.iter().position(|entry| entry.key == key) else {
            return Err(
                match rest
                    .iter()
                    .find(|entry| strsim::damerau_levenshtein(&entry.key.to_lowercase(), key) <= 1)
                {
                    Some(typo) => {
                        Problem::new(super::unknown("key", &typo.key, [key])).on_line(typo.line)
                    }
                    None => self.problem(format!("the key `{key}` is missing")),
                },
            );
        };
        Ok((rest.remove(index).value, Node { line: self.line, content: Content::Map(rest) }))
    }

    pub(crate) fn problem(&self, cause: impl std::fmt::Display) -> Problem {
        Problem::new(cause).on_line(self.line)
    }

    /// A problem with the value of `key`.
    pub(crate) fn fault(&self, key: &str, cause: impl std::fmt::Display) -> Problem {
        self.at(key).problem(cause).under(key)
    }

    pub(super) fn expected(&self, what: &str) -> Problem {
        let found = match &self.content {
            Content::Empty => "nothing".into(),
            Content::Text(text) => format!("`{}`", text.chars().take(80).collect::<String>()),
            Content::List(_) => "a list".into(),
            Content::Map(_) => "keys with values".into(),
        };
        self.problem(format!("expected {what}, found {found}"))
    }
}
