//! Values that depend on the scale: `{smoke: 200, quick: 20000, paper: 1000000}`.

use std::fmt;
use std::str::FromStr;

use ladderlift_userdata::{Problem, unknown};
use serde::{Deserialize, Serialize};

use crate::yaml::node::{Content, MapEntry, Node};

/// How long the runs are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    /// It takes seconds, and shows that everything runs.
    Smoke,
    /// It takes minutes, and shows each figure's shape.
    #[default]
    Quick,
    /// The paper's own lengths.
    Paper,
}

impl Scale {
    pub const ALL: [Self; 3] = [Self::Smoke, Self::Quick, Self::Paper];

    fn name(self) -> &'static str {
        match self {
            Self::Smoke => "smoke",
            Self::Quick => "quick",
            Self::Paper => "paper",
        }
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Scale {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|scale| scale.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown("scale", name, Self::ALL.map(Self::name)))
    }
}

impl Node {
    /// This node with every value by scale replaced by its value at `scale`.
    pub fn at_scale(&self, scale: Scale) -> Result<Node, Problem> {
        let content = match &self.content {
            Content::Map(entries) if self.is_by_scale() => {
                for MapEntry { key, place, .. } in entries {
                    key.parse::<Scale>().map_err(|cause| Problem::new(cause).at(place))?;
                }
                let chosen = entries.iter().find(|entry| entry.key.parse() == Ok(scale));
                let chosen = chosen.ok_or_else(|| {
                    self.problem(format!("no value is given for the scale `{scale}`"))
                })?;
                return chosen.value.at_scale(scale);
            }
            Content::Map(entries) => {
                let mut entries = entries.clone();
                for entry in &mut entries {
                    entry.value =
                        entry.value.at_scale(scale).map_err(|problem| problem.under(&entry.key))?;
                }
                Content::Map(entries)
            }
            Content::List(items) => Content::List(
                items.iter().map(|item| item.at_scale(scale)).collect::<Result<_, _>>()?,
            ),
            other => other.clone(),
        };
        Ok(self.holding(content))
    }

    /// Whether any value in here depends on the scale.
    pub fn depends_on_scale(&self) -> bool {
        match &self.content {
            Content::Map(entries) => {
                self.is_by_scale() || entries.iter().any(|entry| entry.value.depends_on_scale())
            }
            Content::List(items) => items.iter().any(Self::depends_on_scale),
            Content::Empty | Content::Text(_) => false,
        }
    }

    /// This value, written out for each scale unless it is already.
    pub(crate) fn at_every_scale(&self) -> Node {
        let entry = |scale: Scale| MapEntry {
            key: scale.to_string(),
            place: self.place.clone(),
            value: self.clone(),
        };
        if self.is_by_scale() {
            self.clone()
        } else {
            self.holding(Content::Map(Scale::ALL.map(entry).into()))
        }
    }

    pub(crate) fn is_by_scale(&self) -> bool {
        self.entries()
            .is_ok_and(|entries| entries.iter().any(|entry| entry.key.parse::<Scale>().is_ok()))
    }
}
