//! Any `Serialize` type to a [`Value`], by serde_json's rules.
//!
//! It writes over an earlier value, and reuses that one's strings, lists and maps wherever the two
//! are alike. The members of a collection usually are, and then nothing is allocated.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use serde::ser::{self, Serialize};

use super::{Map, NUMBER_TOKEN, Number, RAW_TOKEN, Value};
use crate::base::{Error, Limits};

/// Stops a cyclic value before it overflows the stack.
const MAX_DEPTH: usize = 128;

type Outcome<T = ()> = Result<T, Error>;

pub(super) struct Overwriter<'t, 'a> {
    target: &'t mut Value<'a>,
    depth: usize,
}

impl<'t, 'a> Overwriter<'t, 'a> {
    #[inline]
    pub(super) fn new(target: &'t mut Value<'a>) -> Self {
        Self { target, depth: 0 }
    }

    #[inline(always)]
    fn set(self, value: impl Into<Value<'a>>) -> Outcome {
        self.target.set_with(|| value.into());
        Ok(())
    }

    #[inline(never)]
    fn copy(self, text: &str) -> Outcome {
        self.set(text.to_owned())
    }

    #[inline]
    fn inner_depth(&self) -> Outcome<usize> {
        if self.depth >= MAX_DEPTH {
            return Err(too_deep());
        }
        Ok(self.depth + 1)
    }

    /// Makes the target `{variant: ...}`, and goes on to what that holds.
    fn tagged(self, variant: &'static str) -> Self {
        let map = self.target.make_object();
        map.truncate(1);
        Self { target: map.refill(0, Cow::Borrowed(variant)).0, depth: self.depth }
    }

    #[inline]
    fn list(self) -> Outcome<List<'t, 'a>> {
        Ok(List { depth: self.inner_depth()?, items: self.target.make_array(), filled: 0 })
    }

    #[inline]
    fn object(self, name: &'static str) -> Outcome<Object<'t, 'a>> {
        Ok(Object { depth: self.inner_depth()?, target: self.target, name, key: None, filled: 0 })
    }
}

#[cold]
fn too_deep() -> Error {
    Error::new(format!("a value nests deeper than {MAX_DEPTH} levels"))
}

impl<'a> Value<'a> {
    /// Makes it an empty string. A new one has room for most ids, times and amounts.
    #[inline]
    fn make_string(&mut self) -> &mut String {
        match self {
            Self::String(Cow::Owned(text)) => {
                text.clear();
                text
            }
            other => other.become_string(),
        }
    }

    /// Makes it a list, whose items are stale.
    #[inline]
    pub(crate) fn make_array(&mut self) -> &mut Vec<Self> {
        match self {
            Self::Array(items) => items,
            other => other.become_array(),
        }
    }

    /// Makes it an object, whose members are stale.
    #[inline]
    fn make_object(&mut self) -> &mut Map<'a> {
        match self {
            Self::Object(map) => map,
            other => other.become_object(),
        }
    }

    #[inline(never)]
    fn become_string(&mut self) -> &mut String {
        self.set(String::with_capacity(40).into());
        self.make_string()
    }

    #[inline(never)]
    fn become_array(&mut self) -> &mut Vec<Self> {
        self.set(Self::Array(Vec::new()));
        self.make_array()
    }

    #[inline(never)]
    fn become_object(&mut self) -> &mut Map<'a> {
        self.set(Self::Object(Map::new()));
        self.make_object()
    }
}

/// Times and numbers come a character at a time, and nearly all are ASCII.
struct Text<'t>(&'t mut String);

impl Write for Text<'_> {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0.write_str(text)
    }

    fn write_char(&mut self, character: char) -> std::fmt::Result {
        if !character.is_ascii() || self.0.len() == self.0.capacity() {
            return self.write_any_char(character);
        }
        self.0.push(character);
        Ok(())
    }
}

impl Text<'_> {
    #[cold]
    #[inline(never)]
    fn write_any_char(&mut self, character: char) -> std::fmt::Result {
        self.0.write_char(character)
    }
}

macro_rules! scalars {
    ($($method:ident: $ty:ty),*) => {$(
        #[inline]
        fn $method(self, value: $ty) -> Outcome {
            self.set(value)
        }
    )*};
}

impl<'t, 'a> ser::Serializer for Overwriter<'t, 'a> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = List<'t, 'a>;
    type SerializeTuple = List<'t, 'a>;
    type SerializeTupleStruct = List<'t, 'a>;
    type SerializeTupleVariant = List<'t, 'a>;
    type SerializeMap = Object<'t, 'a>;
    type SerializeStruct = Object<'t, 'a>;
    type SerializeStructVariant = Object<'t, 'a>;

    scalars!(serialize_bool: bool, serialize_f32: f32, serialize_f64: f64);
    scalars!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64);
    scalars!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64);
    scalars!(serialize_i128: i128, serialize_u128: u128);

    fn serialize_char(self, value: char) -> Outcome {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline(always)]
    fn serialize_str(self, value: &str) -> Outcome {
        let Value::String(Cow::Owned(text)) = self.target else {
            return self.copy(value);
        };
        text.clear();
        text.push_str(value);
        Ok(())
    }

    #[inline]
    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Outcome {
        write!(Text(self.target.make_string()), "{value}")
            .map_err(|_| Error::new("a `Display` impl failed"))
    }

    fn serialize_bytes(self, value: &[u8]) -> Outcome {
        self.collect_seq(value)
    }

    #[inline]
    fn serialize_none(self) -> Outcome {
        self.set(Value::Null)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Outcome {
        self.set(Value::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        self.set(Value::Null)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        self.set(variant)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Outcome {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome {
        let depth = self.inner_depth()?;
        value.serialize(Overwriter { depth, ..self.tagged(variant) })
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Outcome<List<'t, 'a>> {
        self.list()
    }

    fn serialize_tuple(self, _: usize) -> Outcome<List<'t, 'a>> {
        self.list()
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Outcome<List<'t, 'a>> {
        self.list()
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<List<'t, 'a>> {
        self.tagged(variant).list()
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Object<'t, 'a>> {
        self.object("")
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, _: usize) -> Outcome<Object<'t, 'a>> {
        self.object(name)
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Object<'t, 'a>> {
        self.tagged(variant).object(name)
    }
}

pub(super) struct List<'t, 'a> {
    /// Those from `filled` on are stale.
    items: &'t mut Vec<Value<'a>>,
    filled: usize,
    depth: usize,
}

macro_rules! list_impls {
    ($($trait:ident :: $method:ident),*) => {$(
        impl ser::$trait for List<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
                if self.filled == self.items.len() {
                    self.items.push(Value::Null);
                }
                value.serialize(Overwriter { target: &mut self.items[self.filled], depth: self.depth })?;
                // Only now, or an impl that ignores the error would show what was there before.
                self.filled += 1;
                Ok(())
            }

            #[inline]
            fn end(self) -> Outcome {
                self.items.truncate(self.filled);
                Ok(())
            }
        }
    )*};
}

list_impls!(SerializeSeq::serialize_element, SerializeTuple::serialize_element);
list_impls!(SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field);

pub(super) struct Object<'t, 'a> {
    /// Its members from `filled` on are stale.
    target: &'t mut Value<'a>,
    filled: usize,
    name: &'static str,
    key: Option<String>,
    depth: usize,
}

impl<'a> Object<'_, 'a> {
    #[inline(always)]
    fn member<T: Serialize + ?Sized>(&mut self, key: Cow<'a, str>, value: &T) -> Outcome {
        let (target, filled) = self.target.make_object().refill(self.filled, key);
        value.serialize(Overwriter { target, depth: self.depth })?;
        self.filled = filled;
        Ok(())
    }
}

macro_rules! struct_impls {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Object<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[inline(always)]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Outcome {
                self.member(Cow::Borrowed(key), value)
            }

            #[inline]
            fn end(self) -> Outcome {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

struct_impls!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Object<'_, '_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome {
        let mut value = Value::Null;
        key.serialize(Overwriter { target: &mut value, depth: self.depth })?;
        self.key = Some(match value {
            Value::String(text) => text.into_owned(),
            scalar @ (Value::Bool(_) | Value::Number(_)) => scalar.to_text().into_owned(),
            _ => return Err(Error::new("a map's keys must be strings, numbers or booleans")),
        });
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        let key = self.key.take().ok_or_else(|| Error::new("a map has a value without a key"))?;
        self.member(Cow::Owned(key), value)
    }

    #[inline]
    fn end(self) -> Outcome {
        self.target.make_object().truncate(self.filled);
        if matches!(self.name, NUMBER_TOKEN | RAW_TOKEN) {
            return unwrap_token(self.name, self.target);
        }
        Ok(())
    }
}

/// serde_json passes an exact number, or raw JSON, as a struct with one string.
#[cold]
fn unwrap_token(name: &str, target: &mut Value<'_>) -> Outcome {
    let Some(text) = target.make_object().get(name).and_then(Value::as_str) else { return Ok(()) };
    *target = if name == NUMBER_TOKEN {
        Number::from_json(text).into()
    } else {
        super::parse_json(text, &Limits::new(), usize::MAX)?.into_owned()
    };
    Ok(())
}
