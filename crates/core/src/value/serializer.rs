//! Any `Serialize` type to a [`Value`], by serde_json's rules.

use serde::ser::{self, Serialize};

use super::{Map, NUMBER_TOKEN, Number, RAW_TOKEN, Value};
use crate::base::{Error, Limits};

/// Stops a cyclic value before it overflows the stack.
const MAX_DEPTH: usize = 128;

type Outcome<T = Value<'static>> = Result<T, Error>;

#[derive(Clone, Copy, Default)]
pub(super) struct ValueSerializer {
    depth: usize,
}

impl ValueSerializer {
    fn nested(self) -> Outcome<Self> {
        if self.depth >= MAX_DEPTH {
            return Err(Error::new(format!("a value nests deeper than {MAX_DEPTH} levels")));
        }
        Ok(Self { depth: self.depth + 1 })
    }

    fn compound<T: Default>(
        self,
        name: &'static str,
        variant: Option<&'static str>,
    ) -> Outcome<Compound<T>> {
        Ok(Compound { inner: self.nested()?, name, variant, key: None, items: T::default() })
    }
}

macro_rules! scalars {
    ($($method:ident: $ty:ty),*) => {$(
        fn $method(self, value: $ty) -> Outcome {
            Ok(value.into())
        }
    )*};
}

impl ser::Serializer for ValueSerializer {
    type Ok = Value<'static>;
    type Error = Error;
    type SerializeSeq = List;
    type SerializeTuple = List;
    type SerializeTupleStruct = List;
    type SerializeTupleVariant = List;
    type SerializeMap = Object;
    type SerializeStruct = Object;
    type SerializeStructVariant = Object;

    scalars!(serialize_bool: bool, serialize_f32: f32, serialize_f64: f64);
    scalars!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64);
    scalars!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64);
    scalars!(serialize_i128: i128, serialize_u128: u128);

    fn serialize_char(self, value: char) -> Outcome {
        Ok(value.to_string().into())
    }

    fn serialize_str(self, value: &str) -> Outcome {
        Ok(value.to_owned().into())
    }

    fn serialize_bytes(self, value: &[u8]) -> Outcome {
        Ok(value.to_vec().into())
    }

    fn serialize_none(self) -> Outcome {
        Ok(Value::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Outcome {
        Ok(Value::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        Ok(Value::Null)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        Ok(variant.into())
    }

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
        Ok(tagged(Some(variant), value.serialize(self.nested()?)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Outcome<List> {
        self.compound("", None)
    }

    fn serialize_tuple(self, _: usize) -> Outcome<List> {
        self.compound("", None)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Outcome<List> {
        self.compound(name, None)
    }

    fn serialize_tuple_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<List> {
        self.compound(name, Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Object> {
        self.compound("", None)
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Outcome<Object> {
        self.compound(name, None)
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Object> {
        self.compound(name, Some(variant))
    }
}

fn tagged(variant: Option<&'static str>, value: Value<'static>) -> Value<'static> {
    match variant {
        Some(variant) => Value::Object(Map::from_iter([(variant, value)])),
        None => value,
    }
}

pub(super) struct Compound<T> {
    inner: ValueSerializer,
    name: &'static str,
    variant: Option<&'static str>,
    key: Option<String>,
    items: T,
}

type List = Compound<Vec<Value<'static>>>;
type Object = Compound<Map<'static>>;

macro_rules! list_impls {
    ($($trait:ident :: $method:ident),*) => {$(
        impl ser::$trait for List {
            type Ok = Value<'static>;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
                self.items.push(value.serialize(self.inner)?);
                Ok(())
            }

            fn end(self) -> Outcome {
                Ok(tagged(self.variant, Value::Array(self.items)))
            }
        }
    )*};
}

list_impls!(SerializeSeq::serialize_element, SerializeTuple::serialize_element);
list_impls!(SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field);

macro_rules! struct_impls {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Object {
            type Ok = Value<'static>;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Outcome<()> {
                self.items.insert(key, value.serialize(self.inner)?);
                Ok(())
            }

            fn end(self) -> Outcome {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

struct_impls!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Object {
    type Ok = Value<'static>;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        self.key = Some(match key.serialize(self.inner)? {
            Value::String(text) => text.into_owned(),
            scalar @ (Value::Bool(_) | Value::Number(_)) => scalar.to_text().into_owned(),
            _ => return Err(Error::new("a map's keys must be strings, numbers or booleans")),
        });
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        let key = self.key.take().ok_or_else(|| Error::new("a map has a value without a key"))?;
        self.items.insert(key, value.serialize(self.inner)?);
        Ok(())
    }

    fn end(self) -> Outcome {
        match (self.name, self.items.get(self.name).and_then(Value::as_str)) {
            (NUMBER_TOKEN, Some(digits)) => Ok(Number::from_json(digits).into()),
            (RAW_TOKEN, Some(json)) => {
                Ok(super::parse_json(json, &Limits::new(), usize::MAX)?.into_owned())
            }
            _ => Ok(tagged(self.variant, Value::Object(self.items))),
        }
    }
}
