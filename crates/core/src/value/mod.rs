//! Attribute values: JSON's data model, borrowing strings and keeping the order of keys.

mod convert;
mod deserializer;
mod input;
mod json;
mod map;
mod number;
mod parse;
mod scan;
mod serializer;
mod spare;

use std::borrow::Cow;

use serde::ser::{Serialize, Serializer};

pub(crate) use deserializer::ValueDeserializer;
pub use deserializer::parse_bool;
pub use input::{File, Input, Mismatch, Pair, Reason, Step, Trial, Wants, parse_input};
pub(crate) use json::{append_string, close};
pub use map::Map;
pub use number::Number;
pub(crate) use parse::parse_json;
pub(crate) use spare::{SpareBudget, SpareId};

use crate::base::Error;

/// The names under which serde_json passes numbers and raw text when an application enables its
/// `arbitrary_precision` or `raw_value` feature.
const NUMBER_TOKEN: &str = "$serde_json::private::Number";
const RAW_TOKEN: &str = "$serde_json::private::RawValue";

/// The number that an object's member stands for under `arbitrary_precision`. A document can spell
/// the token itself, so the digits are checked again.
#[inline]
fn token_digits<'t>(key: &str, text: Option<&'t str>) -> Option<&'t str> {
    if key != NUMBER_TOKEN {
        return None;
    }
    text.filter(|digits| digits.parse::<serde_json::Number>().is_ok())
}

/// A JSON value that may borrow from a domain object.
///
/// Strings, numbers, booleans, and options and lists of them convert with `into()`. Anything else
/// that is `Serialize` converts with [`from_serialize`](Self::from_serialize).
#[derive(Debug, Clone, PartialEq, Default)]
pub enum Value<'a> {
    /// `null`.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A finite number.
    Number(Number),
    /// A string.
    String(Cow<'a, str>),
    /// A list.
    Array(Vec<Value<'a>>),
    /// Named values, in order.
    Object(Map<'a>),
}

impl<'a> Value<'a> {
    /// The value that serde_json would write for `value`.
    ///
    /// # Errors
    /// When its `Serialize` impl fails, a map has keys that JSON cannot hold, or it nests deeper
    /// than 128 levels.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self, Error> {
        let mut made = Self::Null;
        value.serialize(made.overwriter())?;
        Ok(made)
    }

    /// A serializer that replaces this value, in its own buffers where they fit.
    #[inline]
    pub(crate) fn overwriter(&mut self) -> impl Serializer<Ok = (), Error = Error> {
        serializer::Overwriter::new(self)
    }

    /// Whether this is `null`.
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    #[inline]
    pub(crate) fn non_null(&self) -> Option<&Self> {
        if self.is_null() { None } else { Some(self) }
    }

    /// The string, if this is one.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    /// The number, if this is one.
    #[inline(always)]
    pub fn as_number(&self) -> Option<&Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The value as a list: an array's items, nothing for `null`, and otherwise itself.
    pub fn as_list(&self) -> &[Self] {
        match self {
            Self::Null => &[],
            Self::Array(items) => items,
            single => std::slice::from_ref(single),
        }
    }

    /// The value as text: a string as it is, nothing for `null`, and otherwise its JSON.
    #[inline]
    pub fn to_text(&self) -> Cow<'_, str> {
        match self {
            Self::Null => Cow::Borrowed(""),
            Self::String(text) => Cow::Borrowed(text),
            Self::Number(number) => Cow::Owned(number.to_string()),
            other => {
                let mut json = Vec::new();
                other.append_json(&mut json);
                Cow::Owned(String::from_utf8_lossy(&json).into_owned())
            }
        }
    }

    /// Replaces it, with no call unless it has something to free.
    #[inline(always)]
    pub(crate) fn set(&mut self, value: Self) {
        self.set_with(|| value);
    }

    /// As [`set`](Self::set). A value that is made after that call need not wait for it on the stack.
    #[inline(always)]
    pub(crate) fn set_with(&mut self, make: impl FnOnce() -> Self) {
        if !self.owns_nothing() {
            self.release();
        }
        std::mem::forget(std::mem::replace(self, make()));
    }

    #[inline(never)]
    fn release(&mut self) {
        *self = Self::Null;
    }

    /// Drops it. The destructor is recursive and so never inlined, and most values need none.
    #[inline(always)]
    pub(crate) fn discard(self) {
        if self.owns_nothing() {
            std::mem::forget(self);
        }
    }

    #[inline(always)]
    pub(crate) fn owns_nothing(&self) -> bool {
        match self {
            Self::Null | Self::Bool(_) | Self::String(Cow::Borrowed(_)) => true,
            Self::Number(number) => !matches!(number.0, number::Repr::Exact(_)),
            _ => false,
        }
    }

    /// Copies whatever is borrowed.
    #[inline]
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Null => Value::Null,
            Self::Bool(flag) => Value::Bool(flag),
            Self::Number(number) => Value::Number(number),
            Self::String(text) => Value::String(Cow::Owned(text.into_owned())),
            Self::Array(items) => Value::Array(items.into_iter().map(Self::into_owned).collect()),
            Self::Object(map) => Value::Object(map.into_owned()),
        }
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(flag) => serializer.serialize_bool(*flag),
            Self::Number(number) => number.serialize(serializer),
            Self::String(text) => serializer.serialize_str(text),
            Self::Array(items) => serializer.collect_seq(items),
            Self::Object(map) => serializer.collect_map(map.iter()),
        }
    }
}
