//! Bound values to the input type, with every field that does not fit.
//!
//! serde stops at the first fault, so the faulty field is set aside and the rest tried again.

mod error;
mod slot;

use relmap_core::__private::runner::path_step;
use serde::de::value::MapDeserializer;
use serde::de::{DeserializeOwned, Deserializer, Visitor};
use serde_path_to_error::Segment;

use self::error::Mismatch;
use self::slot::SlotDeserializer;
use crate::binding::{Bindings, Slot};
use crate::constraints::Fault;

/// Each costs another pass, so this keeps the time linear.
const MAX_FAULTS: usize = 32;

/// A value that does not fit its type.
pub(crate) struct Misfit {
    /// `None` when serde cannot tell, as inside a flattened struct.
    pub(crate) field: Option<String>,
    /// The pointer from the field's value to the fault.
    pub(crate) inner_pointer: String,
    pub(crate) fault: Fault,
}

pub(crate) fn deserialize<T: DeserializeOwned>(
    bindings: &Bindings,
    absent_is_empty: bool,
) -> Result<T, Vec<Misfit>> {
    let mut slots: Vec<(&str, &Slot)> =
        bindings.iter().map(|(name, bound)| (name.as_str(), &bound.slot)).collect();
    let mut misfits: Vec<Misfit> = Vec::new();
    let mut offered_absent: Vec<&str> = Vec::new();
    let mut blanks_dropped = 0;
    while misfits.len() < MAX_FAULTS {
        let members =
            slots.iter().map(|&(name, slot)| (name, SlotDeserializer { slot, absent_is_empty }));
        let error = match serde_path_to_error::deserialize(Input(MapDeserializer::new(members))) {
            Ok(value) if misfits.is_empty() => return Ok(value),
            Ok(_) => break,
            Err(error) => error,
        };
        let mut path = error.path().iter();
        let name = match path.next() {
            Some(Segment::Map { key }) => Some(key.as_str()),
            _ => None,
        };
        let inner_pointer: String = path.map(path_step).collect();
        let Some(index) = slots.iter().position(|(known, _)| Some(*known) == name) else {
            match *error.inner() {
                // A `Patch`, a checkbox or a list can stand for a missing field.
                Mismatch::Missing(name) if !offered_absent.contains(&name) => {
                    offered_absent.push(name);
                    slots.push((name, &Slot::Absent));
                    continue;
                }
                Mismatch::Missing(_) if !misfits.is_empty() => {}
                Mismatch::Missing(name) => misfits.push(Misfit {
                    field: Some(name.into()),
                    inner_pointer,
                    fault: Fault::REQUIRED,
                }),
                _ => misfits.push(Misfit {
                    field: None,
                    inner_pointer,
                    fault: error.inner().fault(),
                }),
            }
            break;
        };
        let (name, slot) = slots.remove(index);
        let is_known = misfits.iter().any(|misfit| misfit.field.as_deref() == Some(name));
        match slot {
            // Without it, a default may apply.
            Slot::Blank if blanks_dropped < MAX_FAULTS => blanks_dropped += 1,
            Slot::Blank => slots.retain(|(_, slot)| !matches!(slot, Slot::Blank)),
            _ if is_known => {}
            Slot::Absent => misfits.push(Misfit {
                field: Some(name.into()),
                inner_pointer,
                fault: Fault::REQUIRED,
            }),
            _ => misfits.push(Misfit {
                field: Some(name.into()),
                inner_pointer,
                fault: error.inner().fault(),
            }),
        }
    }
    Err(misfits)
}

/// The body as a map, which also serves an input that has no fields or wraps another.
struct Input<D>(D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Input<D> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_any(visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        visitor.visit_newtype_struct(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit seq tuple
        tuple_struct map struct enum identifier ignored_any
    }
}

/// The names that serde knows `T` to have, if it is a struct without flattened parts.
pub(crate) fn own_fields<T: DeserializeOwned>() -> Option<&'static [&'static str]> {
    match T::deserialize(FieldProbe) {
        Err(Mismatch::Fields(fields)) => Some(fields),
        _ => None,
    }
}

struct FieldProbe;

impl<'de> Deserializer<'de> for FieldProbe {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Mismatch> {
        Err(Mismatch::Unknown)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Mismatch> {
        Err(Mismatch::Fields(fields))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
