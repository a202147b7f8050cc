//! JSON text to an [`Input`].

use std::fmt;

use arrayvec::ArrayVec;
use bumpalo::Bump;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{Input, Pair};
use crate::base::{Error, Limits};
use crate::value::scan::Scan;
use crate::value::token_digits;

/// Parses JSON that may hold `max_values`, and says how many it does.
pub fn parse_input<'a>(
    text: &'a str,
    arena: &'a Bump,
    limits: &Limits,
    max_values: usize,
) -> Result<(Input<'a>, usize), Error> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.disable_recursion_limit();
    let scan = Scan::new(text, limits, max_values);
    let mut parser = Parser { scan, arena, items: Vec::new(), entries: Vec::new() };
    match (&mut parser)
        .deserialize(&mut deserializer)
        .and_then(|input| deserializer.end().map(|()| input))
    {
        Ok(input) => Ok((input, parser.scan.values())),
        Err(error) => Err(parser.scan.explain(&error)),
    }
}

struct Parser<'a> {
    scan: Scan<'a>,
    arena: &'a Bump,
    // Those of every open list and object, which move to the arena when it closes.
    items: Vec<Input<'a>>,
    entries: Vec<Pair<'a>>,
}

impl<'a> DeserializeSeed<'a> for &mut Parser<'a> {
    type Value = Input<'a>;

    #[inline]
    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Input<'a>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for &mut Parser<'a> {
    type Value = Input<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Input<'a>, E> {
        Ok(Input::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Input<'a>, E> {
        Ok(Input::Bool(flag))
    }

    fn visit_u64<E>(self, integer: u64) -> Result<Input<'a>, E> {
        self.scan.skip_number();
        Ok(Input::Unsigned(integer))
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Input<'a>, E> {
        self.scan.skip_number();
        Ok(Input::Negative(integer))
    }

    fn visit_f64<E>(self, float: f64) -> Result<Input<'a>, E> {
        Ok(self.scan.long_digits(float).map_or(Input::Float(float), Input::Digits))
    }

    fn visit_borrowed_str<E>(self, text: &'a str) -> Result<Input<'a>, E> {
        Ok(Input::Text(text))
    }

    fn visit_str<E>(self, text: &str) -> Result<Input<'a>, E> {
        Ok(Input::Text(self.arena.alloc_str(text)))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut access: A) -> Result<Input<'a>, A::Error> {
        self.scan.enter()?;
        let start = self.items.len();
        while let Some(item) = access.next_element_seed(&mut *self)? {
            self.scan.count_value()?;
            self.items.push(item);
        }
        let items = self.arena.alloc_slice_copy(&self.items[start..]);
        self.items.truncate(start);
        self.scan.leave();
        Ok(Input::List(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut access: A) -> Result<Input<'a>, A::Error> {
        self.scan.enter()?;
        let start = self.entries.len();
        // Most objects are small, and never reach `entries`, which would have to allocate.
        let mut latest = ArrayVec::<Pair<'a>, 8>::new();
        while let Some(key) = access.next_key_seed(Key(self.arena))? {
            let value = access.next_value_seed(&mut *self)?;
            self.scan.count_value()?;
            if latest.is_full() {
                self.entries.extend(latest.drain(..));
            }
            latest.push((key, value));
        }
        let entries = if self.entries.len() == start {
            &latest[..]
        } else {
            self.entries.extend_from_slice(&latest);
            &self.entries[start..]
        };
        let object = match *entries {
            [(key, Input::Text(text))] if token_digits(key, Some(text)).is_some() => {
                Input::Text(text).to_number()
            }
            _ => Input::Object(self.arena.alloc_slice_copy(entries)),
        };
        self.entries.truncate(start);
        self.scan.leave();
        Ok(object)
    }
}

/// Reads an object's key, which is copied to the arena only if it has escapes.
struct Key<'a>(&'a Bump);

impl<'a> DeserializeSeed<'a> for Key<'a> {
    type Value = &'a str;

    #[inline]
    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<&'a str, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'a> Visitor<'a> for Key<'a> {
    type Value = &'a str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_borrowed_str<E>(self, key: &'a str) -> Result<&'a str, E> {
        Ok(key)
    }

    fn visit_str<E>(self, key: &str) -> Result<&'a str, E> {
        Ok(self.0.alloc_str(key))
    }
}
