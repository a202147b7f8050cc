//! JSON text to a [`Value`]. serde_json's own `Value` would sort the keys.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{Map, NUMBER_TOKEN, Number, Value};
use crate::base::{Error, Limits};

pub(crate) fn parse_json<'a>(text: &'a str, limits: &Limits) -> Result<Value<'a>, Error> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.disable_recursion_limit();
    let too_deep = Cell::new(false);
    let seed = Seed { levels_left: limits.nesting(), too_deep: &too_deep };
    let parsed =
        seed.deserialize(&mut deserializer).and_then(|value| deserializer.end().map(|()| value));
    if too_deep.get() {
        return Err(Error::limit("levels of nesting", "nesting", limits.nesting()));
    }
    parsed.map_err(|error| Error::new(format!("invalid JSON: {error}")))
}

#[derive(Clone, Copy)]
struct Seed<'s> {
    levels_left: usize,
    too_deep: &'s Cell<bool>,
}

impl Seed<'_> {
    fn nested<E: de::Error>(self) -> Result<Self, E> {
        if self.levels_left == 0 {
            self.too_deep.set(true);
            return Err(E::custom("too deep"));
        }
        Ok(Self { levels_left: self.levels_left - 1, ..self })
    }
}

impl<'de> DeserializeSeed<'de> for Seed<'_> {
    type Value = Value<'de>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value<'de>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit {
    ($($method:ident: $ty:ty),*) => {$(
        fn $method<E>(self, value: $ty) -> Result<Value<'de>, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for Seed<'_> {
    type Value = Value<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    visit!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64);
    visit!(visit_i128: i128, visit_u128: u128, visit_borrowed_str: &'de str, visit_string: String);

    fn visit_str<E>(self, text: &str) -> Result<Value<'de>, E> {
        Ok(text.to_owned().into())
    }

    fn visit_unit<E>(self) -> Result<Value<'de>, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value<'de>, A::Error> {
        let inner = self.nested()?;
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value<'de>, A::Error> {
        let inner = self.nested()?;
        let mut map = Map::new();
        while let Some((key, value)) = access.next_entry_seed(inner, inner)? {
            let key = match key {
                Value::String(key) => key,
                other => Cow::Owned(other.to_text().into_owned()),
            };
            // A document can spell the token itself, so its digits are checked again.
            if key == NUMBER_TOKEN
                && let Some(digits) = value.as_str()
                && digits.parse::<serde_json::Number>().is_ok()
            {
                return Ok(Number::from_json(digits).into());
            }
            map.insert(key, value);
        }
        Ok(Value::Object(map))
    }
}
