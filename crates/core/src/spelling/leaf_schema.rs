//! The JSON Schema of one input.

use super::anchored;
use crate::model::{Field, InputKind, Leaf, LeafKind, TextFormat};
use crate::value::{Number, Value};
use crate::write::JsonWriter;

/// Whether a value may be `null`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Null {
    Refused,
    Allowed,
}

pub(super) fn write_type(json: &mut JsonWriter<'_>, types: &[&str], null: Null) {
    match (types, null) {
        ([only], Null::Refused) => json.member("type", *only),
        (_, Null::Refused) => json.member("type", types.to_vec()),
        (_, Null::Allowed) => json.member("type", [types, &["null"]].concat()),
    }
}

pub(super) fn write_leaf(json: &mut JsonWriter<'_>, field: &Field, leaf: &Leaf, null: Null) {
    if let Some(choices) = field.choices() {
        return json.key("enum").array(|json| {
            choices.iter().for_each(|choice| json.value(choice.value()));
            if null == Null::Allowed {
                json.value(&Value::Null);
            }
        });
    }
    let is_numeric = field.kind().is_numeric();
    match leaf.kind {
        LeafKind::Bool => write_type(json, &["boolean"], null),
        LeafKind::Integer | LeafKind::Number => {
            let is_whole = leaf.kind == LeafKind::Integer
                || step_multiple(field).is_some_and(|step| step.as_u64().is_some());
            write_type(json, &[if is_whole { "integer" } else { "number" }], null);
            write_range(json, field);
        }
        LeafKind::Any | LeafKind::Json | LeafKind::Composite => write_own_schema(json, leaf, null),
        LeafKind::Unknown if field.kind() == InputKind::Checkbox => {
            write_type(json, &["boolean"], null)
        }
        // Only as text does a decimal keep every digit in every client.
        _ if is_numeric || leaf.format == Some(TextFormat::Decimal) => {
            write_type(json, &["string", "number"], null);
            write_range(json, field);
        }
        _ => {
            write_type(json, &["string"], null);
            json.member("format", text_format(field, leaf));
            json.member("pattern", field.pattern().map(anchored));
            json.member("minLength", field.min_length());
            json.member("maxLength", field.max_length());
        }
    }
}

fn write_own_schema(json: &mut JsonWriter<'_>, leaf: &Leaf, null: Null) {
    let Some(schema) = &leaf.schema else {
        if leaf.kind == LeafKind::Composite {
            write_type(json, &["object", "array"], null);
        }
        return;
    };
    json.key("anyOf").array(|json| {
        json.value(schema);
        if null == Null::Allowed {
            json.object(|json| json.member("type", "null"));
        }
    });
}

/// Only where the values are exactly those of a JSON Schema `format`.
pub(crate) fn text_format(field: &Field, leaf: &Leaf) -> Option<&'static str> {
    match (field.kind(), leaf.format) {
        (InputKind::Email, _) => Some("email"),
        (InputKind::Url, _) => Some("uri"),
        (InputKind::Date, _) => Some("date"),
        (InputKind::Password, _) => Some("password"),
        (_, Some(TextFormat::Uuid)) => Some("uuid"),
        (_, Some(TextFormat::DateTime)) => Some("date-time"),
        _ => None,
    }
}

fn write_range(json: &mut JsonWriter<'_>, field: &Field) {
    json.member("minimum", field.min().and_then(Value::as_number).cloned());
    json.member("maximum", field.max().and_then(Value::as_number).cloned());
    json.member(
        "multipleOf",
        step_multiple(field).filter(|step| step.as_u64() != Some(1)).cloned(),
    );
}

/// The step, if the values allowed are its multiples, and validators can tell: they divide in
/// binary, where 19.99 is no multiple of 0.01.
pub(crate) fn step_multiple(field: &Field) -> Option<&Number> {
    let step = field.step()?.as_number()?;
    let start =
        field.min().or(field.value()).and_then(Value::as_number).map_or(0.0, Number::to_f64);
    let size = step.to_f64();
    (size > 0.0 && (size * 1024.0).fract() == 0.0 && start % size == 0.0).then_some(step)
}
