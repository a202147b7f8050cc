use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Error, Visitor};

/// A field of a partial update, which tells "leave it" from "clear it".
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
    // serde answers a request for an option with `None` when the field is missing, as for a null.
    // It answers any other with an error, without calling the visitor.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let has_value = Cell::new(false);
        match deserializer
            .deserialize_newtype_struct("Patch", PatchVisitor(&has_value, PhantomData))
        {
            Err(error) if !has_value.get() && error.to_string().starts_with("missing field") => {
                Ok(Self::Absent)
            }
            outcome => outcome,
        }
    }
}

struct PatchVisitor<'v, T>(&'v Cell<bool>, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for PatchVisitor<'_, T> {
    type Value = Patch<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value or null")
    }

    fn visit_none<E: Error>(self) -> Result<Patch<T>, E> {
        Ok(Patch::Absent)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Patch<T>, D::Error> {
        self.0.set(true);
        Ok(Option::deserialize(inner)?.map_or(Patch::Null, Patch::Set))
    }
}
