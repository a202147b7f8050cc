//! A request body's values on their way to a user's type. They lie in an arena, and are all `Copy`.
//!
//! The submission crate builds and checks them. They are here because derived code tries them on
//! the types of its fields.

mod deserializer;
mod mismatch;
mod parse;
mod probe;

use std::borrow::Cow;

use bumpalo::Bump;

pub use mismatch::{Mismatch, Reason, Step};
pub use parse::parse_input;
pub use probe::{Trial, Wants};

use crate::value::number::Repr;
use crate::value::scan::EXACT_DIGITS;
use crate::value::{Number, Value};

/// JSON's values, and those that only forms have.
#[derive(Debug, Clone, Copy, PartialEq)]
#[expect(missing_docs, reason = "JSON's own kinds need no words")]
// With a tag of one byte, each copy moves seven odd bytes after it, and stalls the processor.
#[repr(u64)]
pub enum Input<'a> {
    Null,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    Float(f64),
    /// A number too long for the three above.
    Digits(&'a str),
    Text(&'a str),
    List(&'a [Input<'a>]),
    Object(&'a [Pair<'a>]),
    File(&'a File<'a>),
    /// An input left empty: `None`, `false`, or an empty string or list, as the type asks.
    Blank,
    /// What a browser leaves out: `false` or an empty list, if the type asks for those.
    Unsent,
}

/// An object's key and value.
pub type Pair<'a> = (&'a str, Input<'a>);

/// A file of a multipart body.
#[derive(Debug, PartialEq)]
#[expect(missing_docs, reason = "they are documented on `Upload`")]
pub struct File<'a> {
    pub name: &'a str,
    pub media_type: &'a str,
    pub bytes: &'a [u8],
}

impl<'a> Input<'a> {
    /// Borrows the strings of `value`.
    pub fn from_value(value: &'a Value<'_>, arena: &'a Bump) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Bool(flag) => Self::Bool(*flag),
            Value::Number(Number(Repr::Unsigned(integer))) => Self::Unsigned(*integer),
            Value::Number(Number(Repr::Negative(integer))) => Self::Negative(*integer),
            Value::Number(Number(Repr::Exact(digits))) => Self::Digits(digits),
            Value::Number(float) => Self::Float(float.to_f64()),
            Value::String(text) => Self::Text(text),
            Value::Array(items) => Self::List(
                arena.alloc_slice_fill_iter(items.iter().map(|item| Self::from_value(item, arena))),
            ),
            Value::Object(map) => {
                let entries =
                    map.iter().map(|(key, member)| (key, Self::from_value(member, arena)));
                Self::Object(arena.alloc_slice_fill_iter(entries))
            }
        }
    }

    /// A file and an empty input become `null`.
    pub fn to_value(self) -> Value<'a> {
        match self {
            Self::Null | Self::File(_) | Self::Blank | Self::Unsent => Value::Null,
            Self::Bool(flag) => flag.into(),
            Self::Unsigned(integer) => integer.into(),
            Self::Negative(integer) => integer.into(),
            Self::Float(float) => float.into(),
            // A form may spell it `+1`, `01` or `.1`, which JSON may not.
            Self::Digits(digits)
                if serde_json::from_str::<serde::de::IgnoredAny>(digits).is_err() =>
            {
                digits.into()
            }
            Self::Digits(digits) => Number::from_json(digits).into(),
            Self::Text(text) => text.into(),
            Self::List(items) => Value::Array(items.iter().map(|item| item.to_value()).collect()),
            Self::Object(entries) => Value::Object(
                entries.iter().map(|(key, member)| (*key, member.to_value())).collect(),
            ),
        }
    }

    /// As [`Value::to_text`].
    #[inline]
    pub fn to_text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) | Self::Digits(text) => Cow::Borrowed(text),
            other => Cow::Owned(other.spelled()),
        }
    }

    fn spelled(self) -> String {
        self.to_value().to_text().into_owned()
    }

    /// The value of `key`, if this is an object that has it.
    pub fn get(self, key: &str) -> Option<Self> {
        let Self::Object(entries) = self else { return None };
        entries.iter().rfind(|(known, _)| *known == key).map(|(_, value)| *value)
    }

    /// The text as a number, if it is one as JSON or a number input spells it. Else it is unchanged.
    pub fn to_number(self) -> Self {
        let Self::Text(text) = self else { return self };
        let text = text.trim();
        if let Ok(integer) = text.parse() {
            return Self::Unsigned(integer);
        }
        if let Ok(integer) = text.parse() {
            return Self::Negative(integer);
        }
        match text.parse::<f64>() {
            Ok(float) if !float.is_finite() => self,
            Ok(_) if text.len() > EXACT_DIGITS => Self::Digits(text),
            Ok(float) => Self::Float(float),
            Err(_) => self,
        }
    }

    /// As [`to_number`](Self::to_number), with `5.0` and `1e3` as integers, as a browser allows.
    pub fn to_integer(self) -> Self {
        /// Past this, a float has been rounded.
        const EXACT: f64 = (1_u64 << 53) as f64;
        match self.to_number() {
            Self::Float(float) if float.fract() == 0.0 && float.abs() < EXACT => {
                if float < 0.0 {
                    Self::Negative(float as i64)
                } else {
                    Self::Unsigned(float as u64)
                }
            }
            Self::Digits(digits) => match digits.split_once('.') {
                Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => {
                    Self::Text(whole).to_number()
                }
                _ => Self::Digits(digits),
            },
            other => other,
        }
    }
}
