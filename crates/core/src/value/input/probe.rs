//! Learning of a type that declares nothing, by trying it.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::de::{DeserializeOwned, Deserializer, Error as _, Visitor};

use super::{Input, Mismatch, Reason};

/// A type's `Deserialize` impl, without the type.
#[derive(Debug, Clone, Copy)]
pub struct Trial {
    attempt: fn(Input<'_>) -> Result<(), Mismatch>,
    ask: fn(Question<'_>),
}

/// What a type asks a deserializer for first, inside any newtypes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are serde's data model")]
pub enum Wants {
    Anything,
    Bool,
    Integer,
    Float,
    Text,
    Enum,
    List,
    Tuple,
    Map,
    Struct(&'static [&'static str]),
}

/// The deserializer that only notes what it is asked for.
#[derive(Debug)]
pub struct Question<'q>(&'q Cell<Answer>);

#[derive(Debug, Clone, Copy)]
struct Answer {
    wants: Wants,
    is_optional: bool,
}

impl Trial {
    /// That of `T`.
    pub fn of<T: DeserializeOwned>() -> Self {
        Self::new(
            |input| T::deserialize(input).map(drop),
            |question| drop(T::deserialize(question)),
        )
    }

    /// That of a `deserialize_with` function, which both must call.
    pub fn new(attempt: fn(Input<'_>) -> Result<(), Mismatch>, ask: fn(Question<'_>)) -> Self {
        Self { attempt, ask }
    }

    /// Deserializes `input`, and drops the value.
    pub fn attempt(self, input: Input<'_>) -> Result<(), Mismatch> {
        (self.attempt)(input)
    }

    /// Whether the type takes a value that no client sent. An impl that unwraps takes none.
    pub(crate) fn takes_sample(self, input: Input<'_>) -> bool {
        catch_unwind(|| self.attempt(input).is_ok()).unwrap_or(false)
    }

    /// The variants that an enum lists when it is given another.
    pub(crate) fn variants(self) -> Option<&'static [&'static str]> {
        match catch_unwind(|| self.attempt(Input::Text("\0"))).ok()?.err()?.reason() {
            Reason::Variant(names) => Some(names),
            _ => None,
        }
    }

    /// What the type asks for.
    pub fn wants(self) -> Wants {
        self.answer().wants
    }

    pub(crate) fn is_optional(self) -> bool {
        self.answer().is_optional
    }

    fn answer(self) -> Answer {
        let answer = Cell::new(Answer { wants: Wants::Anything, is_optional: false });
        // An impl that unwraps has asked by the time that it panics.
        let _ = catch_unwind(AssertUnwindSafe(|| (self.ask)(Question(&answer))));
        answer.get()
    }
}

impl Question<'_> {
    fn note<T>(self, wants: Wants) -> Result<T, Mismatch> {
        self.0.set(Answer { wants, ..self.0.get() });
        Err(Mismatch::custom(""))
    }
}

macro_rules! notes {
    ($($wants:expr => $($method:ident($($unused:ty),*))+;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* _: V) -> Result<V::Value, Mismatch> {
            self.note($wants)
        }
    )+)*};
}

impl<'de> Deserializer<'de> for Question<'_> {
    type Error = Mismatch;

    notes! {
        Wants::Anything => deserialize_any() deserialize_ignored_any() deserialize_bytes() deserialize_byte_buf();
        Wants::Anything => deserialize_unit() deserialize_unit_struct(&'static str);
        Wants::Bool => deserialize_bool();
        Wants::Integer => deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128();
        Wants::Integer => deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128();
        Wants::Float => deserialize_f32() deserialize_f64();
        Wants::Text => deserialize_char() deserialize_str() deserialize_string() deserialize_identifier();
        Wants::Enum => deserialize_enum(&'static str, &'static [&'static str]);
        Wants::List => deserialize_seq();
        Wants::Tuple => deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize);
        Wants::Map => deserialize_map();
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Mismatch> {
        self.note(Wants::Struct(fields))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        // A type may be an option of itself.
        if self.0.get().is_optional {
            return self.note(Wants::Anything);
        }
        self.0.set(Answer { is_optional: true, ..self.0.get() });
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        visitor.visit_newtype_struct(self)
    }
}
