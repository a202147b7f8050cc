//! OpenAPI's objects, with their members in order.

use relmap::format::schema::Schema;
use relmap::{Map, Value};

pub(crate) type Json = Value<'static>;

/// An object without the members that are `null`.
pub(crate) fn object<const N: usize>(members: [(&'static str, Json); N]) -> Json {
    Map::from_iter(members.into_iter().filter(|(_, value)| !value.is_null())).into()
}

/// `null` in place of an empty object, list or text, and of `false`.
pub(crate) fn unless_empty(value: impl Into<Json>) -> Json {
    match value.into() {
        Value::Object(map) if map.is_empty() => Value::Null,
        Value::Array(items) if items.is_empty() => Value::Null,
        Value::String(text) if text.is_empty() => Value::Null,
        Value::Bool(false) => Value::Null,
        other => other,
    }
}

/// A Media Type Object.
pub(super) fn media(schema: Schema) -> Json {
    object([("schema", unless_empty(schema))])
}

/// Whether `schema` allows the JSON type `name`, and says so itself.
pub(super) fn has_type(schema: &Schema, name: &str) -> bool {
    schema
        .get("type")
        .is_some_and(|types| types.as_list().iter().any(|each| each.as_str() == Some(name)))
}

/// A media type without its parameters.
pub(super) fn essence(content_type: &str) -> String {
    content_type.split(';').next().unwrap_or_default().trim().to_owned()
}
