//! Learning how a type is written, by reading a sample and writing it again. Features and attributes
//! can make that differ from how it is read.

use std::any::type_name;
use std::panic::catch_unwind;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Site, TypeProbe};
use crate::model::{Enumeration, Leaf, LeafKind};
use crate::value::{Input, Value};

/// Reads a text as some type, and gives what that writes.
pub type Echo = fn(&str) -> Option<Value<'static>>;

pub trait EchoBySerde {
    fn echo(&self) -> Option<Echo>;
}

impl<T: Serialize + DeserializeOwned> EchoBySerde for &TypeProbe<T> {
    fn echo(&self) -> Option<Echo> {
        Some(|text| {
            let echo = || Value::from_serialize(&T::deserialize(Input::Text(text)).ok()?).ok();
            catch_unwind(echo).ok().flatten()
        })
    }
}

pub trait NoEcho {
    fn echo(&self) -> Option<Echo> {
        None
    }
}

impl<T: ?Sized> NoEcho for TypeProbe<T> {}

/// `leaf`, which says how `T` is read, in the direction that is being described.
pub(super) fn directed<T: ?Sized>(mut leaf: Leaf, doc: &'static str, site: &Site<'_>) -> Leaf {
    if !site.context.is_describing {
        return leaf;
    }
    let echo = site.echo.filter(|_| site.builder.is_output());
    if let (Some(echo), Some(format)) = (echo, leaf.format) {
        (leaf.kind, leaf.format) = match echo(format.example()) {
            Some(Value::String(_)) => (LeafKind::Text, Some(format)),
            Some(Value::Number(_)) => (LeafKind::Number, None),
            _ => (LeafKind::Any, None),
        };
    }
    let Some(names) = leaf.unit_variants() else { return leaf };
    let mut values = Vec::new();
    for name in names {
        let Some(value) = echo.map_or(Some(Value::from(*name)), |echo| echo(name)) else {
            return leaf;
        };
        // An alias is written as its variant.
        if !values.contains(&value) {
            values.push(value);
        }
    }
    leaf.enumeration = Some(Box::new(Enumeration { rust_name: type_name::<T>(), doc, values }));
    leaf
}
