//! What a property's values are.

use relmap::Value;
use relmap::format::schema::Schema;
use relmap_core::__private::describe::Registry;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Range {
    Unknown,
    /// Data that fits a schema.
    Data(Schema),
    /// Resources of the class with this IRI.
    Class(String),
    /// A collection, with its members' class if they have only one.
    Collection(Option<String>),
    /// No content.
    Nothing,
}

impl Range {
    /// The class of the resources that it leads to.
    pub(super) fn class(&self) -> Option<&str> {
        match self {
            Self::Class(class) | Self::Collection(Some(class)) => Some(class),
            _ => None,
        }
    }

    /// The IRI of its class or datatype.
    pub(super) fn iri(&self, registry: &Registry) -> Option<String> {
        match self {
            Self::Unknown => None,
            Self::Data(schema) => datatype(&schema.clone().into(), registry, 0).map(String::from),
            Self::Class(class) => Some(class.clone()),
            Self::Collection(_) => Some("hydra:Collection".into()),
            Self::Nothing => Some("owl:Nothing".into()),
        }
    }
}

/// Ends the walk through an untagged enum that holds itself.
const MAX_DEPTH: usize = 8;

/// The datatype that the format gives every value of `schema` but `null`.
fn datatype(schema: &Value<'_>, registry: &Registry, depth: usize) -> Option<&'static str> {
    let Value::Object(keywords) = schema else { return None };
    if depth > MAX_DEPTH {
        return None;
    }
    if let Some(target) = keywords.get("$ref").and_then(Value::as_str) {
        return datatype(&registry.resolve(target)?.1.clone().into(), registry, depth + 1);
    }
    if let Some(choices) = keywords.get("anyOf").or(keywords.get("oneOf")) {
        let null = Value::from(Schema::of_type("null"));
        let choices = choices.as_list().iter().filter(|choice| **choice != null);
        return agreed(choices.map(|choice| datatype(choice, registry, depth + 1)))?;
    }
    let types = keywords.get("type")?.as_list().iter().filter_map(Value::as_str);
    let format = keywords.get("format").and_then(Value::as_str);
    Some(match (agreed(types.filter(|name| *name != "null"))?, format) {
        ("string", Some("uri")) => "xsd:anyURI",
        ("string", Some("decimal")) => "xsd:decimal",
        ("string", Some("date")) => "xsd:date",
        ("string", Some("time-local")) => "xsd:time",
        ("string", Some("date-time" | "date-time-local")) => "xsd:dateTime",
        ("string", _) => "xsd:string",
        ("integer", _) => "xsd:integer",
        ("number", _) => "xsd:double",
        ("boolean", _) => "xsd:boolean",
        ("array", _) => "rdf:List",
        _ => return None,
    })
}

/// The one value that all of `values` are.
pub(super) fn agreed<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values = values.into_iter();
    let first = values.next()?;
    values.all(|other| other == first).then_some(first)
}
