//! JSON text to a [`Value`]. serde_json's own `Value` would sort the keys.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::scan::Scan;
use super::{Map, Number, Value, token_digits};
use crate::base::{Error, Limits};

pub(crate) fn parse_json<'a>(
    text: &'a str,
    limits: &Limits,
    max_values: usize,
) -> Result<Value<'a>, Error> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.disable_recursion_limit();
    let mut scan = Scan::new(text, limits, max_values);
    let parsed = Seed(&mut scan).deserialize(&mut deserializer);
    parsed
        .and_then(|value| deserializer.end().map(|()| value))
        .map_err(|error| scan.explain(&error))
}

struct Seed<'s, 't>(&'s mut Scan<'t>);

impl<'t> DeserializeSeed<'t> for Seed<'_, 't> {
    type Value = Value<'t>;

    fn deserialize<D: Deserializer<'t>>(self, deserializer: D) -> Result<Value<'t>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'t> Visitor<'t> for Seed<'_, 't> {
    type Value = Value<'t>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value<'t>, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value<'t>, E> {
        Ok(flag.into())
    }

    fn visit_u64<E>(self, integer: u64) -> Result<Value<'t>, E> {
        self.0.skip_number();
        Ok(integer.into())
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Value<'t>, E> {
        self.0.skip_number();
        Ok(integer.into())
    }

    fn visit_f64<E>(self, float: f64) -> Result<Value<'t>, E> {
        Ok(match self.0.long_digits(float) {
            Some(digits) => Number::from_json(digits).into(),
            None => float.into(),
        })
    }

    fn visit_borrowed_str<E>(self, text: &'t str) -> Result<Value<'t>, E> {
        Ok(text.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value<'t>, E> {
        Ok(text.to_owned().into())
    }

    fn visit_seq<A: SeqAccess<'t>>(self, mut access: A) -> Result<Value<'t>, A::Error> {
        let scan = self.0;
        scan.enter()?;
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(Seed(scan))? {
            scan.count_value()?;
            items.push(item);
        }
        scan.leave();
        // Room for four in each of many lists of one would be most of the memory.
        if items.len() == 1 {
            items.shrink_to_fit();
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'t>>(self, mut access: A) -> Result<Value<'t>, A::Error> {
        let scan = self.0;
        scan.enter()?;
        let mut map = Map::new();
        while let Some(key) = access.next_key_seed(Seed(scan))? {
            let key = match key {
                Value::String(key) => key,
                _ => Cow::Borrowed(""),
            };
            let value = access.next_value_seed(Seed(scan))?;
            if let Some(digits) = token_digits(&key, value.as_str()) {
                scan.leave();
                return Ok(Number::from_json(digits).into());
            }
            scan.count_value()?;
            map.insert(key, value);
        }
        scan.leave();
        if map.iter().len() == 1 {
            map.shrink_to_fit();
        }
        Ok(Value::Object(map))
    }
}
