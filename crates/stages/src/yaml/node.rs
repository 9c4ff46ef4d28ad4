//! A YAML tree in which every value knows its place.

use ladderlift_userdata::Place as _;
use std::path::PathBuf;

use ladderlift_userdata::{Problem, unknown};
use serde::de::DeserializeOwned;

use crate::yaml::parser::Place;

#[derive(Clone, Debug)]
pub struct Node {
    pub place: Place,
    pub(crate) content: Content,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Empty,
    Text(String),
    List(Vec<Node>),
    Map(Vec<MapEntry>),
}

#[derive(Clone, Debug)]
pub struct MapEntry {
    pub key: String,
    pub place: Place,
    pub value: Node,
}

impl Node {
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Problem> {
        T::deserialize(self).map_err(|problem| problem.at(&self.place))
    }

    pub fn entries(&self) -> Result<&[MapEntry], Problem> {
        match &self.content {
            Content::Map(entries) => Ok(entries),
            _ => Err(self.expected("keys with values")),
        }
    }

    /// A list's items. A single value is a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.content {
            Content::List(items) => items,
            Content::Empty => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub fn text(&self) -> Result<&str, Problem> {
        match &self.content {
            Content::Text(text) => Ok(text),
            _ => Err(self.expected("a single value")),
        }
    }

    /// The file that this value names, relative to the file in which it is written.
    pub fn path(&self) -> Result<PathBuf, Problem> {
        Ok(self.place.file().with_file_name("").join(self.text()?))
    }

    /// The value of `key`, or this node if it has no such key: the best place to point at.
    pub fn at(&self, key: &str) -> &Node {
        self.get(key).unwrap_or(self)
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries().ok()?.iter().find(|entry| entry.key == key).map(|entry| &entry.value)
    }

    /// Whether it is written as a list, be it of one item.
    pub fn is_list(&self) -> bool {
        matches!(self.content, Content::List(_))
    }

    /// This map with this `value` for its `key`, which may be new.
    pub fn with(&self, key: &str, value: &Node) -> Node {
        let mut changed = self.clone();
        if let Content::Map(entries) = &mut changed.content {
            let value = value.clone();
            match entries.iter_mut().find(|entry| entry.key == key) {
                Some(entry) => entry.value = value,
                None => {
                    entries.push(MapEntry { key: key.into(), place: self.place.clone(), value })
                }
            }
        }
        changed
    }

    pub(crate) fn holding(&self, content: Content) -> Node {
        Node { place: self.place.clone(), content }
    }

    /// The value of `key`, and the map without it.
    pub fn split_off(&self, key: &str) -> Result<(Node, Node), Problem> {
        let mut rest = self.entries()?.to_vec();
        let Some(index) = rest.iter().position(|entry| entry.key == key) else {
            let is_typo = |entry: &&MapEntry| {
                strsim::damerau_levenshtein(&entry.key.to_lowercase(), key) <= 1
            };
            return Err(match rest.iter().find(is_typo) {
                Some(typo) => Problem::new(unknown("key", &typo.key, [key])).at(&typo.place),
                None => self.problem(format!("the key `{key}` is missing")),
            });
        };
        Ok((rest.remove(index).value, self.holding(Content::Map(rest))))
    }

    pub fn problem(&self, cause: impl std::fmt::Display) -> Problem {
        Problem::new(cause).at(&self.place)
    }

    /// A problem with the value of `key`.
    pub fn fault(&self, key: &str, cause: impl std::fmt::Display) -> Problem {
        self.at(key).problem(cause).under(key)
    }

    pub(crate) fn expected(&self, what: &str) -> Problem {
        let found = match &self.content {
            Content::Empty => "nothing".into(),
            Content::Text(text) => format!("`{}`", text.chars().take(80).collect::<String>()),
            Content::List(_) => "a list".into(),
            Content::Map(_) => "keys with values".into(),
        };
        self.problem(format!("expected {what}, found {found}"))
    }
}
