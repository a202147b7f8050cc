use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Error, Visitor};

/// The newtype name by which a submission recognises a [`Patch`] and reports it absent.
pub const PATCH_TOKEN: &str = "$relmap::Patch";

/// A field of a partial update, which tells "leave it" from "clear it".
///
/// In a submission it works as it is. With other deserializers, add `#[serde(default)]`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Patch<T> {
    /// The body did not mention it.
    #[default]
    Absent,
    /// The body had `null`, or an empty text input.
    Null,
    /// The body had a value.
    Set(T),
}

impl<T> Patch<T> {
    /// What `current` becomes under this update.
    pub fn apply(self, current: Option<T>) -> Option<T> {
        match self {
            Self::Absent => current,
            Self::Null => None,
            Self::Set(value) => Some(value),
        }
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Patch<T> {
    // Asking for an option would make serde report a missing field as null.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(PATCH_TOKEN, PatchVisitor(PhantomData))
    }
}

struct PatchVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for PatchVisitor<T> {
    type Value = Patch<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value or null")
    }

    fn visit_none<E: Error>(self) -> Result<Patch<T>, E> {
        Ok(Patch::Absent)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Patch<T>, D::Error> {
        Ok(Option::deserialize(inner)?.map_or(Patch::Null, Patch::Set))
    }
}
