//! Types of value that several stages share.

use std::borrow::Cow;
use std::ops::Deref;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

/// `value`, or one such for each scale.
pub(crate) fn or_by_scale(value: &impl Serialize) -> Schema {
    let scales = json_schema!({"smoke": value, "quick": value, "paper": value});
    json_schema!({"anyOf": [value, {"type": "object", "properties": scales, "additionalProperties": false}]})
}

/// A whole number from `MIN` to `MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u64")]
pub(crate) struct Count<const MIN: u64, const MAX: u64>(pub(crate) u64);

impl<const MIN: u64, const MAX: u64> Count<MIN, MAX> {
    pub(crate) fn size(self) -> usize {
        self.0 as usize
    }
}

/// The least that is allowed.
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
pub(crate) struct List<T>(Vec<T>);

impl<T> List<T> {
    pub(crate) fn of(value: T) -> Self {
        Self(vec![value])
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
