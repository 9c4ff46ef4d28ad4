//! Serde over nodes. The wanted type decides how a value is read, so `1e6` can be a count.

use ladderlift_userdata::Problem;
use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

use crate::yaml::node::{Content, MapEntry, Node};

impl Node {
    fn digits(&self, what: &str) -> Result<String, Problem> {
        let text =
            self.text().map_err(|_| self.expected(what).of_list_for_number(self.is_list()))?;
        let digits = text.replace('_', "").replace('\u{2212}', "-");
        // YAML also writes whole numbers in hexadecimal and in octal.
        let in_base = |prefix, base| u64::from_str_radix(digits.strip_prefix(prefix)?, base).ok();
        Ok(in_base("0x", 16).or(in_base("0o", 8)).map_or(digits, |whole| whole.to_string()))
    }

    fn number(&self) -> Result<f64, Problem> {
        let number =
            self.digits("a number")?.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.expected("a finite number"))
    }

    fn count(&self) -> Result<u64, Problem> {
        const WHAT: &str = "a whole number that is not negative";
        let exact = |number: &f64| number.fract() == 0.0 && (0.0..9e15).contains(number);
        let written_as_float = || self.number().ok().filter(exact).map(|number| number as u64);
        self.digits(WHAT)?.parse().ok().or_else(written_as_float).ok_or_else(|| self.expected(WHAT))
    }
}

/// The narrower types, which a user's own model may have, check their own range.
macro_rules! read_as {
    ($wide:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
            self.$wide(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for &Node {
    type Error = Problem;

    read_as!(deserialize_u64: deserialize_u8 deserialize_u16 deserialize_u32);
    read_as!(deserialize_i64: deserialize_i8 deserialize_i16 deserialize_i32);
    read_as!(deserialize_f64: deserialize_f32);

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        const WHAT: &str = "a whole number";
        visitor.visit_i64(self.digits(WHAT)?.parse().map_err(|_| self.expected(WHAT))?)
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Problem> {
        if self.items().len() != length {
            return Err(self.expected(&format!("a list of {length} values")));
        }
        self.deserialize_seq(visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Problem> {
        visitor.visit_unit()
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_str(self.text()?)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        match self.text()?.to_lowercase().as_str() {
            "true" | "yes" | "on" => visitor.visit_bool(true),
            "false" | "no" | "off" => visitor.visit_bool(false),
            _ => Err(self.expected("true or false")),
        }
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_u64(self.count()?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_f64(self.number()?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        match self.content {
            Content::Empty => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Problem> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_seq(Items(self.items().iter()))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_map(Entries { rest: self.entries()?.iter(), current: None })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Problem> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &[&str],
        visitor: V,
    ) -> Result<V::Value, Problem> {
        let text = self.text()?;
        let loosely = |name: &str| name.to_lowercase().replace(['_', ' ', '–'], "-");
        let variant = variants.iter().find(|variant| loosely(variant) == loosely(text));
        visitor.visit_enum(variant.map_or(text, |variant| variant).into_deserializer())
    }

    serde::forward_to_deserialize_any! {
        char str string bytes byte_buf unit tuple_struct identifier
    }
}

struct Items<'n>(std::slice::Iter<'n, Node>);

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Problem;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Problem> {
        self.0
            .next()
            .map(|item| seed.deserialize(item).map_err(|problem| problem.at(&item.place)))
            .transpose()
    }
}

struct Entries<'n> {
    rest: std::slice::Iter<'n, MapEntry>,
    current: Option<&'n MapEntry>,
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Problem;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Problem> {
        self.current = self.rest.next();
        let key = |entry: &MapEntry| {
            seed.deserialize(entry.key.as_str().into_deserializer())
                .map_err(|problem: Problem| problem.at(&entry.place))
        };
        self.current.map(key).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Problem> {
        let entry = self.current.expect("serde asks for a key before its value");
        seed.deserialize(&entry.value)
            .map_err(|problem| problem.at(&entry.value.place).under(&entry.key))
    }
}
