//! Conversions that borrow, or at least cannot fail.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::{Map, Number, Value};

/// Each type converts by value and by reference.
macro_rules! from_copy {
    ($($($ty:ty),+ => $convert:expr;)*) => {$($(
        impl From<$ty> for Value<'_> {
            #[inline]
            fn from(value: $ty) -> Self {
                let convert: fn($ty) -> Self = $convert;
                convert(value)
            }
        }

        impl From<&$ty> for Value<'_> {
            #[inline]
            fn from(value: &$ty) -> Self {
                Self::from(*value)
            }
        }
    )+)*};
}

from_copy! {
    bool => Self::Bool;
    u128 => |value| Self::Number(Number::from_u128(value));
    i128 => |value| Self::Number(Number::from_i128(value));
    u8, u16, u32, u64, usize => |value| Self::Number(Number::from_u128(value as u128));
    i8, i16, i32, i64, isize => |value| Self::Number(Number::from_i128(value as i128));
    f32 => |value| Number::from_f32(value).map_or(Self::Null, Self::Number);
    f64 => |value| Number::from_f64(value).map_or(Self::Null, Self::Number);
}

macro_rules! from_text {
    ($($ty:ty),*) => {$(
        impl<'a> From<&'a $ty> for Value<'a> {
            #[inline]
            fn from(text: &'a $ty) -> Self {
                Self::String(Cow::Borrowed(text))
            }
        }
    )*};
}

from_text!(str, &str, String, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>);

impl From<String> for Value<'_> {
    #[inline]
    fn from(text: String) -> Self {
        Self::String(Cow::Owned(text))
    }
}

impl<'a> From<Cow<'a, str>> for Value<'a> {
    #[inline]
    fn from(text: Cow<'a, str>) -> Self {
        Self::String(text)
    }
}

impl From<Number> for Value<'_> {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<Map<'a>> for Value<'a> {
    fn from(map: Map<'a>) -> Self {
        Self::Object(map)
    }
}

impl<'a> From<&'a Value<'_>> for Value<'a> {
    #[inline]
    fn from(value: &'a Value<'_>) -> Self {
        match value {
            Value::String(text) => text.into(),
            other => other.clone(),
        }
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    #[inline(always)]
    fn from(value: Option<T>) -> Self {
        // `map_or` would make a `null` to drop, which is a call.
        value.map_or_else(Self::default, Into::into)
    }
}

impl<'a, T: Into<Value<'a>>> From<Vec<T>> for Value<'a> {
    fn from(items: Vec<T>) -> Self {
        Self::Array(items.into_iter().map(Into::into).collect())
    }
}

/// A blanket impl over `&T: Into<Value>` would send trait selection into endless recursion.
macro_rules! from_containers {
    ($($ty:ty),*) => {$(
        impl<'a> From<&'a Option<$ty>> for Value<'a> {
            #[inline]
            fn from(value: &'a Option<$ty>) -> Self {
                value.as_ref().into()
            }
        }

        impl<'a> From<&'a Vec<$ty>> for Value<'a> {
            fn from(items: &'a Vec<$ty>) -> Self {
                Self::Array(items.iter().map(Self::from).collect())
            }
        }
    )*};
}

from_containers!(bool, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, f32, f64, &str, String);
