//! Learning of a type that declares nothing, by trying it.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor,
};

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
    /// How many more lists and maps the question goes into.
    levels_left: usize,
}

/// A type may be a list of itself.
const MAX_LEVELS: usize = 8;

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
        self.answer(0).wants
    }

    pub(crate) fn is_optional(self) -> bool {
        self.answer(0).is_optional
    }

    /// How many lists and maps it asks for, one inside the other.
    pub(crate) fn levels(self) -> usize {
        MAX_LEVELS - self.answer(MAX_LEVELS).levels_left
    }

    fn answer(self, levels_left: usize) -> Answer {
        let answer = Cell::new(Answer { wants: Wants::Anything, is_optional: false, levels_left });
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

    fn goes_inside(&self) -> bool {
        let answer = self.0.get();
        let Some(levels_left) = answer.levels_left.checked_sub(1) else { return false };
        self.0.set(Answer { levels_left, is_optional: false, ..answer });
        true
    }
}

impl<'de> SeqAccess<'de> for Question<'_> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Mismatch> {
        self.next_value_seed(seed).map(Some)
    }
}

impl<'de> MapAccess<'de> for Question<'_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Mismatch> {
        seed.deserialize(Input::Text("0")).map(Some)
    }

    /// It always fails, so that a type which forgives its values' faults does not ask for ever.
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Mismatch> {
        drop(seed.deserialize(Question(self.0)));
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
        Wants::Tuple => deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize);
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if self.goes_inside() { visitor.visit_seq(self) } else { self.note(Wants::List) }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if self.goes_inside() { visitor.visit_map(self) } else { self.note(Wants::Map) }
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
