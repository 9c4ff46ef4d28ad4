//! A walk over a file's values, which numbers them in order.
//!
//! `serde_yaml` tells a line only in an error. So a value keeps its number, and its line is found
//! when it is needed, by a walk that fails at that number.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ladderlift_userdata::{Place as _, Problem, limits};
use serde::de::{
    self, DeserializeSeed, EnumAccess, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::anchors;

#[derive(Debug)]
struct Source {
    file: PathBuf,
    text: String,
}

/// Where a value is written.
#[derive(Clone, Debug)]
pub struct Place {
    source: Arc<Source>,
    number: usize,
}

impl ladderlift_userdata::Place for Place {
    fn file(&self) -> &Path {
        &self.source.file
    }

    /// Finding it parses the file again.
    fn line(&self) -> Option<usize> {
        let mut walk = Walk { fail_at: Some(self.number), ..Walk::new(&self.source) };
        Some(walk.documents().err()?.location()?.line())
    }
}

/// A value as it is written, with its aliases expanded.
pub(crate) enum Raw {
    Empty,
    Text(String),
    List(Vec<(Place, Raw)>),
    /// Keys and values take turns.
    Map(Vec<(Place, Raw)>),
}

/// The documents in the `text` of a `file`.
pub(crate) fn read(file: &Path, text: &str) -> Result<Vec<(Place, Raw)>, Problem> {
    let text = anchors::made_unique(text).ok_or_else(|| {
        Problem::new("too many anchors share a name; give each its own").on_line(1)
    })?;
    let source = Arc::new(Source { file: file.into(), text });
    // A scalar can be had as it is written, `1.10` or `007`, only if it is known to be a scalar.
    let mut first = Walk::new(&source);
    first.documents().map_err(|error| first.fault(&error))?;
    let mut second = Walk { known_scalars: first.scalars, ..Walk::new(&source) };
    second.documents().map_err(|error| second.fault(&error))
}

struct Walk<'s> {
    source: &'s Arc<Source>,
    /// Whether each value so far is a scalar.
    scalars: Vec<bool>,
    /// Whether each value of the whole file is one, by an earlier walk.
    known_scalars: Vec<bool>,
    fail_at: Option<usize>,
    /// The numbers of the lists and maps around the present value.
    around: Vec<usize>,
    text_bytes: usize,
}

impl<'s> Walk<'s> {
    fn new(source: &'s Arc<Source>) -> Self {
        let (scalars, known_scalars, around) = Default::default();
        Self { source, scalars, known_scalars, fail_at: None, around, text_bytes: 0 }
    }

    fn documents(&mut self) -> Result<Vec<(Place, Raw)>, serde_yaml::Error> {
        let documents = serde_yaml::Deserializer::from_str(&self.source.text);
        documents.map(|document| (&mut *self).deserialize(document)).collect()
    }

    fn place(&self, number: usize) -> Place {
        Place { source: self.source.clone(), number }
    }

    fn is_too_large(&self) -> bool {
        self.scalars.len() > limits::NODES || self.text_bytes > limits::EXPANDED_TEXT
    }

    fn fault(&self, error: &serde_yaml::Error) -> Problem {
        let (nodes, text, words) = (limits::NODES, limits::EXPANDED_TEXT >> 20, error.to_string());
        let cause = if self.around.len() > limits::DEPTH {
            format!("nested deeper than the limit of {}", limits::DEPTH)
        } else if self.is_too_large() || words == "repetition limit exceeded" {
            format!(
                "with its aliases expanded, the file passes the limit of {nodes} values or {text} MiB"
            )
        } else {
            let line = error.location().map_or(1, |location| location.line());
            // The message names this line already.
            let words = words.replacen(&format!(" at line {line} column"), " in column", 1);
            return Problem::new(format!("not valid YAML: {words}")).on_line(line);
        };
        // An alias has the line of its anchor, which is earlier. The last line is the one at fault.
        let lines = self.around.iter().filter_map(|&own| self.place(own).line());
        Problem::new(cause).on_line(lines.max().unwrap_or(1))
    }

    fn check<E: de::Error>(&self) -> Result<(), E> {
        let wanted = self.fail_at == Some(self.scalars.len() - 1);
        if wanted || self.is_too_large() || self.around.len() > limits::DEPTH {
            return Err(E::custom("the walk stops here"));
        }
        Ok(())
    }

    fn scalar<E: de::Error>(&mut self, text: &str) -> Result<Raw, E> {
        self.text_bytes += text.len();
        *self.scalars.last_mut().expect("the value has its number") = true;
        self.check().map(|()| Raw::Text(text.into()))
    }

    fn children<E: de::Error>(
        &mut self,
        mut next: impl FnMut(&mut Self, usize) -> Result<Option<(Place, Raw)>, E>,
    ) -> Result<Vec<(Place, Raw)>, E> {
        self.check()?;
        self.around.push(self.scalars.len() - 1);
        let mut children = Vec::new();
        while let Some(child) = next(self, children.len())? {
            children.push(child);
        }
        self.around.pop();
        Ok(children)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walk<'_> {
    type Value = (Place, Raw);

    fn deserialize<D: de::Deserializer<'de>>(self, yaml: D) -> Result<Self::Value, D::Error> {
        let place = self.place(self.scalars.len());
        self.scalars.push(false);
        let raw = match self.known_scalars.get(place.number) {
            Some(true) => yaml.deserialize_str(self),
            _ => yaml.deserialize_any(self),
        };
        Ok((place, raw?))
    }
}

/// Only the first walk meets these, and it wants no more than to know that they are scalars.
macro_rules! typed_scalars {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E: de::Error>(self, _: $type) -> Result<Raw, E> {
            self.scalar("")
        }
    )*};
}

impl<'de> Visitor<'de> for &mut Walk<'_> {
    type Value = Raw;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    typed_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64);
    typed_scalars!(visit_i128: i128, visit_u128: u128);

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Raw, E> {
        self.scalar(text)
    }

    fn visit_unit<E: de::Error>(self) -> Result<Raw, E> {
        self.check().map(|()| Raw::Empty)
    }

    fn visit_none<E: de::Error>(self) -> Result<Raw, E> {
        self.visit_unit()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Raw, A::Error> {
        self.children(|walk, _| items.next_element_seed(walk)).map(Raw::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Raw, A::Error> {
        let next = |walk: &mut Walk<'_>, index: usize| match index % 2 {
            0 => entries.next_key_seed(walk),
            _ => entries.next_value_seed(walk).map(Some),
        };
        self.children(next).map(Raw::Map)
    }

    /// A value with a tag, such as `!name`, which is ignored.
    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Raw, A::Error> {
        let (IgnoredAny, value) = tagged.variant()?;
        self.scalars.pop();
        Ok(value.newtype_variant_seed(self)?.1)
    }
}
