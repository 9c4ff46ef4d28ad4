//! Types of value that several stages share.

use std::borrow::Cow;
use std::ops::Deref;

use ladderlift_userdata::{Problem, limits};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize, Serializer};

use crate::yaml::node::Node;
use crate::yaml::schema::or_by_scale;

/// A whole number from `MIN` to `MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u64")]
pub struct Count<const MIN: u64, const MAX: u64>(pub u64);

impl<const MIN: u64, const MAX: u64> Count<MIN, MAX> {
    pub fn size(self) -> usize {
        self.0 as usize
    }
}

/// The default is the least count that is allowed.
impl<const MIN: u64, const MAX: u64> Default for Count<MIN, MAX> {
    fn default() -> Self {
        Self(MIN)
    }
}

impl<const MIN: u64, const MAX: u64> TryFrom<u64> for Count<MIN, MAX> {
    type Error = String;

    fn try_from(count: u64) -> Result<Self, String> {
        match count {
            _ if count < MIN => Err(format!("{count} is too few; it must be at least {MIN}")),
            _ if count > MAX => Err(format!("{count} is past the limit of {MAX}")),
            _ => Ok(Self(count)),
        }
    }
}

impl<const MIN: u64, const MAX: u64> JsonSchema for Count<MIN, MAX> {
    fn schema_name() -> Cow<'static, str> {
        format!("count-from-{MIN}-to-{MAX}").into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        // Editors that follow YAML 1.1 take `1e6`, and those that follow 1.2 take `1_000`, for text.
        let text = json_schema!({"type": "string", "pattern": "^[0-9][0-9_.]*([eE][+]?[0-9]+)?$"});
        or_by_scale(
            &json_schema!({"anyOf": [{"type": "integer", "minimum": MIN, "maximum": MAX}, text]}),
        )
    }
}

/// One value or a list of them, never empty.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Vec<T>")]
pub struct List<T>(Vec<T>);

impl<T> List<T> {
    pub fn of(value: T) -> Self {
        Self(vec![value])
    }

    /// Stores one value as it was stored before its key took lists.
    pub(crate) fn plain_if_single<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error>
    where
        T: Serialize,
    {
        if let [only] = &self.0[..] { only.serialize(to) } else { self.serialize(to) }
    }
}

impl<T> TryFrom<Vec<T>> for List<T> {
    type Error = &'static str;

    fn try_from(items: Vec<T>) -> Result<Self, Self::Error> {
        if items.is_empty() { Err("at least one value is needed") } else { Ok(Self(items)) }
    }
}

/// The caller sees to it that there is an item.
impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: JsonSchema> JsonSchema for List<T> {
    fn schema_name() -> Cow<'static, str> {
        format!("list-of-{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let item = generator.subschema_for::<T>();
        or_by_scale(
            &json_schema!({"anyOf": [item, {"type": "array", "items": item, "minItems": 1}]}),
        )
    }
}

/// Numbers that are listed, or evenly spaced: `{from: 0.2, to: 0.5, count: 61}`.
#[derive(JsonSchema)]
#[schemars(untagged)]
pub enum Numbers {
    Listed(List<f64>),
    Spaced(Span),
}

/// An even division of a range.
#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Span {
    /// The lower end.
    pub from: f64,
    /// The upper end.
    pub to: f64,
    /// The number of bins, or of points with both ends.
    pub count: Count<1, { limits::BINS }>,
}

impl Numbers {
    /// The numbers that the `key` of some `settings` stands for, if it is set.
    pub fn read(settings: &Node, key: &str) -> Result<Option<Vec<f64>>, Problem> {
        let read = |node: &Node| match node.entries() {
            Ok(_) => Self::spaced(node).map(Some),
            Err(_) => Ok(node.parse::<Option<List<f64>>>()?.map(|list| list.0)),
        };
        settings.get(key).map_or(Ok(None), read).map_err(|problem| problem.under(key))
    }

    fn spaced(node: &Node) -> Result<Vec<f64>, Problem> {
        let Span { from, to, count } = node.parse()?;
        if count.0 < 2 {
            return Err(node.fault("count", "it counts both ends, so it is at least 2"));
        }
        // Rounded, so that 0.205 is the number that typing it would give.
        let point = |index: u64| {
            let share = index as f64 / (count.0 - 1) as f64;
            let value = from * (1.0 - share) + to * share;
            format!("{value:.14e}").parse().unwrap_or(value)
        };
        Ok((0..count.0).map(point).collect())
    }
}
