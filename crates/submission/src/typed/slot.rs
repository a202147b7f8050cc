use relmap_core::__private::runner::{PATCH_TOKEN, ValueDeserializer};
use relmap_core::Value;
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, IntoDeserializer, Visitor};

use super::error::Mismatch;
use crate::Upload;
use crate::binding::Slot;

static NULL: Value<'static> = Value::Null;

#[derive(Clone, Copy)]
pub(super) struct SlotDeserializer<'s> {
    pub(super) slot: &'s Slot,
    /// Whether a missing checkbox or list is an empty one.
    pub(super) absent_is_empty: bool,
}

impl<'s> SlotDeserializer<'s> {
    fn value(self) -> Option<ValueDeserializer<'s, Mismatch>> {
        match self.slot {
            Slot::Value(value) => Some(ValueDeserializer::new(value)),
            _ => None,
        }
    }

    /// A browser sends nothing for an unticked box or an empty list.
    fn is_unticked(self) -> bool {
        matches!(self.slot, Slot::Blank)
            || matches!(self.slot, Slot::Absent) && self.absent_is_empty
    }
}

fn file(
    upload: &Upload,
) -> MapDeserializer<'_, impl Iterator<Item = (&'static str, &[u8])>, Mismatch> {
    MapDeserializer::new(upload.parts().into_iter())
}

macro_rules! by_value {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'s>>(self, visitor: V) -> Result<V::Value, Mismatch> {
            match self.value() {
                Some(value) => value.$method(visitor),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'s> Deserializer<'s> for SlotDeserializer<'s> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'s>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.slot {
            Slot::Value(value) => ValueDeserializer::new(value).deserialize_any(visitor),
            Slot::Files(files) if files.len() == 1 => file(&files[0]).deserialize_any(visitor),
            Slot::Files(_) => self.deserialize_seq(visitor),
            Slot::Blank => visitor.visit_unit(),
            Slot::Absent => Err(Mismatch::Missing("")),
        }
    }

    by_value!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128 deserialize_f32);
    by_value!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128 deserialize_f64);

    fn deserialize_bool<V: Visitor<'s>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.value() {
            Some(value) => value.deserialize_bool(visitor),
            None if self.is_unticked() => visitor.visit_bool(false),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_str<V: Visitor<'s>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if matches!(self.slot, Slot::Blank) {
            visitor.visit_borrowed_str("")
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_string<V: Visitor<'s>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'s>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if matches!(self.slot, Slot::Blank | Slot::Absent | Slot::Value(Value::Null)) {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_seq<V: Visitor<'s>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.slot {
            Slot::Files(files) => {
                SeqDeserializer::new(files.iter().map(file)).deserialize_any(visitor)
            }
            Slot::Absent if !self.is_unticked() => self.deserialize_any(visitor),
            _ => self.value().unwrap_or(ValueDeserializer::new(&NULL)).deserialize_seq(visitor),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'s>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        if name == PATCH_TOKEN && matches!(self.slot, Slot::Absent) {
            visitor.visit_none()
        } else {
            visitor.visit_newtype_struct(self)
        }
    }

    fn deserialize_enum<V: Visitor<'s>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        match self.value() {
            Some(value) => value.deserialize_enum(name, variants, visitor),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'s>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'s>>
        char bytes byte_buf unit unit_struct tuple tuple_struct map struct identifier
    }
}

impl<'s> IntoDeserializer<'s, Mismatch> for SlotDeserializer<'s> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
