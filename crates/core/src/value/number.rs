use std::fmt;

use serde::{Serialize, Serializer};

/// A finite JSON number, kept exactly as its Rust type had it.
#[derive(Debug, Clone, PartialEq)]
pub struct Number(pub(super) Repr);

/// With a tag of a whole word, it is stored and copied in whole words.
#[derive(Debug, Clone, PartialEq)]
#[repr(u64)]
pub(super) enum Repr {
    Unsigned(u64),
    Negative(i64),
    /// Kept apart because widening would add digits: `0.1f32` must be written as `0.1`.
    Single(f32),
    Double(f64),
    /// Digits that no 64-bit type holds.
    Exact(Box<str>),
}

impl Number {
    /// Reads a number as JSON or an HTML number input spells it.
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(integer) = text.parse::<i128>() {
            return Some(Self::from_i128(integer));
        }
        if let Ok(integer) = text.parse::<u128>() {
            return Some(Self::from_u128(integer));
        }
        Self::from_f64(text.parse().ok()?)
    }

    /// The number, if it is an integer that fits.
    #[inline(always)]
    pub fn as_u64(&self) -> Option<u64> {
        // Whatever fits is stored as this.
        if let Repr::Unsigned(value) = self.0 { Some(value) } else { None }
    }

    /// The number, if it is an integer that fits.
    pub fn as_i128(&self) -> Option<i128> {
        match &self.0 {
            Repr::Unsigned(value) => Some((*value).into()),
            Repr::Negative(value) => Some((*value).into()),
            Repr::Exact(digits) => digits.parse().ok(),
            Repr::Single(_) | Repr::Double(_) => None,
        }
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Double(value) => *value,
            _ => self.with_text(|text| text.parse().unwrap_or_default()),
        }
    }

    /// Lends the number's JSON text, without allocating.
    #[inline]
    pub(crate) fn with_text<R>(&self, use_text: impl FnOnce(&str) -> R) -> R {
        let (mut integer, mut float) = (itoa::Buffer::new(), zmij::Buffer::new());
        use_text(match &self.0 {
            Repr::Unsigned(value) => integer.format(*value),
            Repr::Negative(value) => integer.format(*value),
            Repr::Single(value) => float.format_finite(*value),
            Repr::Double(value) => float.format_finite(*value),
            Repr::Exact(digits) => digits,
        })
    }

    /// From the text of a valid JSON number, keeping every digit.
    pub(super) fn from_json(text: &str) -> Self {
        match Self::parse(text) {
            Some(number) if number.with_text(|ours| ours == text) => number,
            _ => Self(Repr::Exact(text.into())),
        }
    }

    #[inline]
    pub(super) fn from_i128(value: i128) -> Self {
        Self(match (u64::try_from(value), i64::try_from(value)) {
            (Ok(value), _) => Repr::Unsigned(value),
            (_, Ok(value)) => Repr::Negative(value),
            _ => Repr::Exact(value.to_string().into()),
        })
    }

    #[inline]
    pub(super) fn from_u128(value: u128) -> Self {
        match u64::try_from(value) {
            Ok(value) => Self(Repr::Unsigned(value)),
            Err(_) => Self(Repr::Exact(value.to_string().into())),
        }
    }

    #[inline]
    pub(super) fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self(Repr::Double(value)))
    }

    #[inline]
    pub(super) fn from_f32(value: f32) -> Option<Self> {
        value.is_finite().then_some(Self(Repr::Single(value)))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_text(|text| f.write_str(text))
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Repr::Unsigned(value) => serializer.serialize_u64(*value),
            Repr::Negative(value) => serializer.serialize_i64(*value),
            Repr::Single(value) => serializer.serialize_f32(*value),
            Repr::Double(value) => serializer.serialize_f64(*value),
            Repr::Exact(digits) => match (digits.parse(), digits.parse()) {
                (Ok(signed), _) => serializer.serialize_i128(signed),
                (_, Ok(unsigned)) => serializer.serialize_u128(unsigned),
                _ => serializer.serialize_f64(self.to_f64()),
            },
        }
    }
}
