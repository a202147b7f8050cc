//! An [`Input`] to any `Deserialize` type. Forms carry everything as text, so text converts to the
//! type that is asked for.

use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, MapDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Error as _, IntoDeserializer, Visitor};

use super::{File, Input, Mismatch, Pair, Step};
use crate::value::deserializer::KeyDeserializer;
use crate::value::{RAW_TOKEN, parse_bool};

type Outcome<T> = Result<T, Mismatch>;

macro_rules! integers {
    ($($method:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
            match self {
                Self::Unsigned(integer) => visitor.visit_u64(integer),
                other => other.any_integer(visitor),
            }
        }
    )*};
}

impl<'a> Deserializer<'a> for Input<'a> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        match self {
            Self::Null | Self::Blank => visitor.visit_unit(),
            Self::Bool(flag) => visitor.visit_bool(flag),
            Self::Unsigned(integer) => visitor.visit_u64(integer),
            Self::Negative(integer) => visitor.visit_i64(integer),
            Self::Float(float) => visitor.visit_f64(float),
            Self::Digits(digits) => visitor.visit_f64(digits.parse().map_err(Mismatch::custom)?),
            Self::Text(text) => visitor.visit_borrowed_str(text),
            Self::List(items) => visit_items(items.iter().copied(), visitor),
            Self::Object(entries) => visitor.visit_map(Entries::new(entries)),
            Self::File(file) => visit_file(file, visitor),
            Self::Unsent => Err(Mismatch::missing_field("")),
        }
    }

    integers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    integers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);

    fn deserialize_f64<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        self.to_number().deserialize_any(visitor)
    }

    /// serde would turn a number that is too great into infinity.
    fn deserialize_f32<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        let number = self.to_number();
        if matches!(number, Self::Float(_) | Self::Digits(_))
            && number.to_text().parse().is_ok_and(f32::is_infinite)
        {
            return Err(Mismatch::invalid_value(
                de::Unexpected::Other(""),
                &"a number within range",
            ));
        }
        number.deserialize_any(visitor)
    }

    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        match self {
            Self::Blank | Self::Unsent => visitor.visit_bool(false),
            Self::Text(text) => parse_bool(text).map_or(self, Self::Bool).deserialize_any(visitor),
            other => other.deserialize_any(visitor),
        }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        match self {
            Self::Text(text) => visitor.visit_borrowed_str(text),
            Self::Blank => visitor.visit_borrowed_str(""),
            other => other.deserialize_any(visitor),
        }
    }

    #[inline]
    fn deserialize_string<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_bytes<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        match self {
            Self::Text(text) => visitor.visit_borrowed_bytes(text.as_bytes()),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        self.deserialize_bytes(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        match self {
            Self::Null | Self::Blank | Self::Unsent => visitor.visit_none(),
            other => visitor.visit_some(other),
        }
    }

    /// A lone value is a list of one: a form sends a list by repeating a name.
    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        let items = match &self {
            Self::List(items) => items,
            Self::Null | Self::Blank | Self::Unsent => &[][..],
            lone => std::slice::from_ref(lone),
        };
        visit_items(items.iter().copied(), visitor)
    }

    /// A body without fields is an object too.
    fn deserialize_unit_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Outcome<V::Value> {
        match self {
            Self::Object(_) => visitor.visit_unit(),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Outcome<V::Value> {
        if name != RAW_TOKEN {
            return visitor.visit_newtype_struct(self);
        }
        let json = serde_json::to_string(&self.to_value()).map_err(Mismatch::custom)?;
        visitor.visit_map(MapDeserializer::new([(RAW_TOKEN, json)].into_iter()))
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        match self {
            Self::Text(variant) => visitor.visit_enum(variant.into_deserializer()),
            Self::Object(entry @ [_]) => {
                visitor.visit_enum(MapAccessDeserializer::new(Entries::new(entry)))
            }
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'a>>
        char unit tuple tuple_struct map struct identifier
    }
}

impl<'a> Input<'a> {
    fn any_integer<V: Visitor<'a>>(self, visitor: V) -> Outcome<V::Value> {
        let integer = self.to_integer();
        if let Self::Digits(digits) = integer {
            if let Ok(signed) = digits.parse() {
                return visitor.visit_i128(signed);
            }
            if let Ok(unsigned) = digits.parse() {
                return visitor.visit_u128(unsigned);
            }
        }
        integer.deserialize_any(visitor)
    }
}

/// As a map of bytes. No JSON value is bytes, so no client can forge one.
fn visit_file<'a, V: Visitor<'a>>(file: &'a File<'a>, visitor: V) -> Outcome<V::Value> {
    let parts = [
        ("file_name", file.name.as_bytes()),
        ("media_type", file.media_type.as_bytes()),
        ("bytes", file.bytes),
    ];
    MapDeserializer::new(parts.into_iter()).deserialize_any(visitor)
}

fn visit_items<'a, V: Visitor<'a>>(
    items: impl ExactSizeIterator<Item = Input<'a>>,
    visitor: V,
) -> Outcome<V::Value> {
    let mut access = Items { rest: items, taken: 0 };
    let value = visitor.visit_seq(&mut access)?;
    if access.rest.len() > 0 {
        return Err(Mismatch::invalid_length(
            access.rest.len(),
            &format!("{} items", access.taken).as_str(),
        ));
    }
    Ok(value)
}

struct Items<I> {
    rest: I,
    taken: usize,
}

impl<'a, I: ExactSizeIterator<Item = Input<'a>>> de::SeqAccess<'a> for Items<I> {
    type Error = Mismatch;

    fn next_element_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Outcome<Option<T::Value>> {
        let Some(item) = self.rest.next() else { return Ok(None) };
        let value =
            seed.deserialize(item).map_err(|error| error.inside(Step::Index(self.taken)))?;
        self.taken += 1;
        Ok(Some(value))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

struct Entries<'a> {
    rest: std::slice::Iter<'a, Pair<'a>>,
    current: &'a Pair<'a>,
}

impl<'a> Entries<'a> {
    fn new(entries: &'a [Pair<'a>]) -> Self {
        Self { rest: entries.iter(), current: &("", Input::Null) }
    }

    #[cold]
    fn place(&self, error: Mismatch) -> Mismatch {
        error.inside(Step::Key(self.current.0.to_owned()))
    }
}

impl<'a> de::MapAccess<'a> for Entries<'a> {
    type Error = Mismatch;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'a>>(&mut self, seed: K) -> Outcome<Option<K::Value>> {
        let Some(entry) = self.rest.next() else { return Ok(None) };
        self.current = entry;
        seed.deserialize(KeyDeserializer(entry.0, PhantomData))
            .map(Some)
            .map_err(|error| self.place(error))
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Outcome<V::Value> {
        seed.deserialize(self.current.1).map_err(|error| self.place(error))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}
