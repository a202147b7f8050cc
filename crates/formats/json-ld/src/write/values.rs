//! Attributes' values, as the plain JSON that other formats have, and the terms that they need.

use relmap_core::format::{JsonWriter, ValueShape};
use relmap_core::{Map, Number, Value};

use super::terms::{Kind, Need, Term, Terms};
use crate::vocabulary::{datatype, is_term};

pub(super) fn need(value: &Value<'_>, shape: ValueShape) -> Need {
    let declared =
        |shape: ValueShape| shape.text_format().and_then(datatype).map_or(Kind::Plain, Kind::Typed);
    if value.is_null() {
        return Need::Null(declared(shape));
    }
    match kind(value, shape) {
        None => Need::EmptyList(declared(shape.item(0))),
        Some(Kind::Json) => Need::Exactly(Term { kind: Kind::Json, is_list: false }),
        Some(kind) => Need::Exactly(Term { kind, is_list: matches!(value, Value::Array(_)) }),
    }
}

/// `None` for a list that holds nothing but empty lists.
fn kind(value: &Value<'_>, shape: ValueShape) -> Option<Kind> {
    Some(match value {
        // A graph's lists have no nulls.
        Value::Null => Kind::Json,
        Value::String(text) => {
            let format = shape.text_format().filter(|format| format.matches(text));
            format.and_then(datatype).map_or(Kind::Plain, Kind::Typed)
        }
        // Or 2.0 would be an integer to some processors.
        Value::Number(number) if !is_integer(number) => Kind::Typed("xsd:double"),
        Value::Number(_) | Value::Bool(_) => Kind::Plain,
        Value::Object(map) if map.iter().all(|(key, _)| is_term(key)) => Kind::Plain,
        Value::Object(_) => Kind::Json,
        Value::Array(items) => {
            let kinds =
                items.iter().enumerate().filter_map(|(at, item)| kind(item, shape.item(at)));
            kinds.reduce(|one, other| if one == other { one } else { Kind::Json })?
        }
    })
}

fn is_integer(number: &Number) -> bool {
    let is_longer = || {
        number.to_f64().abs() >= i128::MAX as f64 && !number.to_string().contains(['.', 'e', 'E'])
    };
    number.as_i128().is_some() || is_longer()
}

/// Processors take a JSON number for a float, and would round it.
fn is_long_integer(number: &Number) -> bool {
    match number.as_i128() {
        Some(whole) => whole.unsigned_abs() >= 1 << f64::MANTISSA_DIGITS,
        None => is_integer(number),
    }
}

impl Terms {
    /// Writes the value of `name`, whose node has been [entered](Self::enter).
    pub(super) fn write_value(
        &mut self,
        json: &mut JsonWriter<'_>,
        name: &str,
        value: &Value<'_>,
        shape: impl FnOnce() -> ValueShape,
    ) {
        match value {
            Value::Array(_) | Value::Object(_) => match self.get(name) {
                Some(Term { kind: Kind::Json, .. }) => json.value(value),
                _ => self.write_data(json, value, shape()),
            },
            _ => self.write_data(json, value, ValueShape::default()),
        }
    }

    fn write_data(&mut self, json: &mut JsonWriter<'_>, value: &Value<'_>, shape: ValueShape) {
        match value {
            Value::Number(number) if is_long_integer(number) => json.object(|json| {
                json.key("@value").value_as_string(value);
                json.member("@type", "xsd:integer");
            }),
            Value::Array(items) => json.array(|json| {
                for (index, item) in items.iter().enumerate() {
                    self.write_data(json, item, shape.item(index));
                }
            }),
            Value::Object(map) => json.object(|json| self.write_blank_node(json, map, shape)),
            _ => json.value(value),
        }
    }

    fn write_blank_node(&mut self, json: &mut JsonWriter<'_>, map: &Map<'_>, shape: ValueShape) {
        self.enter(json, map.iter().map(|(key, value)| (key, need(value, shape.member(map, key)))));
        for (key, value) in map.iter() {
            self.write_value(json.key(key), key, value, || shape.member(map, key));
        }
        self.leave();
    }
}
