//! One cell of a table.

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Integer(i64),
    /// NaN is stored as null.
    Float(f64),
    Text(String),
    Flag(bool),
}

macro_rules! values_from {
    ($($source:ty => |$value:ident| $body:expr),* $(,)?) => {$(
        impl From<$source> for Value {
            fn from($value: $source) -> Self {
                $body
            }
        }
    )*};
}

values_from! {
    i64 => |value| Self::Integer(value),
    u64 => |value| Self::Integer(value as i64),
    usize => |value| Self::Integer(value as i64),
    f64 => |value| Self::Float(value),
    &str => |value| Self::Text(value.into()),
    &String => |value| Self::Text(value.clone()),
    String => |value| Self::Text(value),
    bool => |value| Self::Flag(value),
}
