//! A [`Value`] to any `Deserialize` type.
//!
//! Forms and several formats carry everything as text, so text converts to the type asked for.

use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserializer, IntoDeserializer, Visitor};

use super::number::Repr;
use super::{Number, Value};

/// Deserializes from a borrowed value, converting text by the target type.
#[derive(Debug)]
pub(crate) struct ValueDeserializer<'v, E>(&'v Value<'v>, PhantomData<E>);

impl<'v, E: de::Error> ValueDeserializer<'v, E> {
    pub(crate) fn new(value: &'v Value<'v>) -> Self {
        Self(value, PhantomData)
    }

    /// For an object's key.
    pub(crate) fn key(key: &'v str) -> impl IntoDeserializer<'v, E> {
        KeyDeserializer(key, PhantomData)
    }

    /// XML writes an empty list or map just as it does empty text.
    fn is_empty_element(&self) -> bool {
        self.0.as_str() == Some("")
    }

    fn number<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        match self.0.as_str().and_then(|text| Number::parse(text.trim())) {
            Some(number) => visit_number(&number, visitor),
            None => self.deserialize_any(visitor),
        }
    }
}

/// Reads a boolean as a checkbox or a person spells it.
pub fn parse_bool(text: &str) -> Option<bool> {
    let is_any = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text.trim()));
    if is_any(["true", "on", "1", "yes"]) {
        return Some(true);
    }
    if is_any(["false", "off", "0", "no"]) {
        return Some(false);
    }
    None
}

fn visit_number<'v, V: Visitor<'v>, E: de::Error>(
    number: &Number,
    visitor: V,
) -> Result<V::Value, E> {
    match &number.0 {
        Repr::Unsigned(value) => visitor.visit_u64(*value),
        Repr::Negative(value) => visitor.visit_i64(*value),
        Repr::Single(_) | Repr::Double(_) => visitor.visit_f64(number.to_f64()),
        Repr::Exact(digits) => match (digits.parse(), digits.parse()) {
            (Ok(signed), _) => visitor.visit_i128(signed),
            (_, Ok(unsigned)) => visitor.visit_u128(unsigned),
            _ => visitor.visit_f64(number.to_f64()),
        },
    }
}

fn members<'v, E: de::Error>(
    map: &'v super::Map<'v>,
) -> MapDeserializer<'v, impl Iterator<Item = (KeyDeserializer<'v, E>, ValueDeserializer<'v, E>)>, E>
{
    MapDeserializer::new(
        map.iter()
            .map(|(key, value)| (KeyDeserializer(key, PhantomData), ValueDeserializer::new(value))),
    )
}

macro_rules! numbers {
    () => {
        numbers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
        numbers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
        numbers!(deserialize_f64);
    };
    ($($method:ident)+) => {$(
        fn $method<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
            self.number(visitor)
        }
    )+};
}

impl<'v, E: de::Error> Deserializer<'v> for ValueDeserializer<'v, E> {
    type Error = E;

    fn deserialize_any<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        match self.0 {
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(*flag),
            Value::Number(number) => visit_number(number, visitor),
            Value::String(text) => visitor.visit_borrowed_str(text),
            Value::Array(_) => self.deserialize_seq(visitor),
            Value::Object(map) => members(map).deserialize_any(visitor),
        }
    }

    numbers!();

    /// serde would turn a number that is too great into infinity.
    fn deserialize_f32<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        match Number::parse(self.0.to_text().trim()).map(|number| number.to_f64()) {
            Some(number) if (number as f32).is_infinite() => {
                Err(E::invalid_value(de::Unexpected::Float(number), &"a number within range"))
            }
            _ => self.number(visitor),
        }
    }

    fn deserialize_bool<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        match self.0.as_str().and_then(parse_bool) {
            Some(flag) => visitor.visit_bool(flag),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    /// A lone value is a list of one: a form sends a list by repeating a name.
    fn deserialize_seq<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        let items = if self.is_empty_element() { &[] } else { self.0.as_list() };
        SeqDeserializer::new(items.iter().map(Self::new)).deserialize_any(visitor)
    }

    fn deserialize_map<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        if self.is_empty_element() {
            return MapDeserializer::new(std::iter::empty::<((), ())>()).deserialize_any(visitor);
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'v>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, E> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'v>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, E> {
        match self.0 {
            Value::String(variant) => visitor.visit_enum((&**variant).into_deserializer()),
            Value::Object(map) => visitor.visit_enum(MapAccessDeserializer::new(members(map))),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'v>>
        char str string bytes byte_buf unit unit_struct tuple tuple_struct struct identifier
    }
}

/// An object's key, which may stand for a number, a newtype or an enum's variant.
pub(super) struct KeyDeserializer<'v, E>(pub(super) &'v str, pub(super) PhantomData<E>);

impl<'v, E: de::Error> KeyDeserializer<'v, E> {
    fn number<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        match Number::parse(self.0) {
            Some(number) => visit_number(&number, visitor),
            None => self.deserialize_any(visitor),
        }
    }
}

impl<'v, E: de::Error> Deserializer<'v> for KeyDeserializer<'v, E> {
    type Error = E;

    fn deserialize_any<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_borrowed_str(self.0)
    }

    numbers!();

    fn deserialize_newtype_struct<V: Visitor<'v>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, E> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'v>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, E> {
        visitor.visit_enum(self.0.into_deserializer())
    }

    fn deserialize_bool<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        match self.0.parse() {
            Ok(flag) => visitor.visit_bool(flag),
            Err(_) => self.deserialize_any(visitor),
        }
    }

    fn deserialize_f32<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        self.number(visitor)
    }

    fn deserialize_option<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_some(self)
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'v>>
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier
        ignored_any
    }
}

macro_rules! into_deserializer {
    ($($ty:ident),*) => {$(
        impl<'v, E: de::Error> IntoDeserializer<'v, E> for $ty<'v, E> {
            type Deserializer = Self;

            fn into_deserializer(self) -> Self {
                self
            }
        }
    )*};
}

into_deserializer!(ValueDeserializer, KeyDeserializer);
