//! A form's fields as a JSON Schema, and back.

use std::collections::HashSet;

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{JsonWriter, Node};
use relmap_core::{Choice, Field, Form, InputKind, Value};

/// The input kinds whose values are exactly a JSON Schema `format`.
const FORMATS: [(InputKind, &str); 4] = [
    (InputKind::Email, "email"),
    (InputKind::Url, "uri"),
    (InputKind::Date, "date"),
    (InputKind::Password, "password"),
];

pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    fields: &[&Field],
    lists_required: bool,
    key: impl Fn(&Field) -> String,
) {
    json.object(|json| {
        json.member("type", "object");
        json.key("properties").object(|json| {
            fields
                .iter()
                .for_each(|field| json.key(&key(field)).object(|json| property(json, field)))
        });
        let required = fields.iter().filter(|field| lists_required && field.is_required());
        json.optional_array("required", |json| required.for_each(|field| json.string(&key(field))));
    });
}

fn property(json: &mut JsonWriter<'_>, field: &Field) {
    json.member("title", field.label());
    json.flag("readOnly", field.is_read_only());
    if field.is_multiple() {
        json.member("type", "array");
        json.key("items").object(|json| one_value(json, field));
    } else {
        one_value(json, field);
    }
    json.optional_array("errors", |json| field.errors().for_each(|error| json.string(error)));
}

fn one_value(json: &mut JsonWriter<'_>, field: &Field) {
    if let Some(choices) = field.choices() {
        return json
            .key("enum")
            .array(|json| choices.iter().for_each(|choice| json.value(choice.value())));
    }
    if field.kind() == InputKind::Checkbox {
        return json.member("type", "boolean");
    }
    if !field.kind().is_numeric() {
        json.member("type", "string");
        json.member(
            "format",
            FORMATS.iter().find(|(kind, _)| *kind == field.kind()).map(|(_, format)| *format),
        );
        json.member("pattern", field.pattern().map(plain::anchored));
        json.member("minLength", field.min_length());
        return json.member("maxLength", field.max_length());
    }
    let [min, max, step] =
        [field.min(), field.max(), field.step()].map(|bound| bound.and_then(Value::as_number));
    // Steps count from `min`, and multiples from zero.
    let step = step.filter(|step| {
        step.to_f64() > 0.0 && min.is_none_or(|min| min.to_f64() % step.to_f64() == 0.0)
    });
    let is_integer = step.is_some_and(|step| step.as_u64().is_some());
    json.member("type", if is_integer { "integer" } else { "number" });
    json.member("minimum", min.cloned());
    json.member("maximum", max.cloned());
    json.member("multipleOf", step.filter(|step| step.as_u64() != Some(1)).cloned());
}

/// Adds a field for each property of `schema`, and a hidden one for each other value in `template`.
pub(crate) fn read(mut form: Form, schema: Option<Node<'_>>, template: Option<Node<'_>>) -> Form {
    let required: HashSet<&str> = schema
        .iter()
        .flat_map(|schema| schema.items_of("required"))
        .filter_map(Node::as_str)
        .collect();
    let properties = schema
        .iter()
        .flat_map(|schema| schema.members_of("properties"))
        .map(|(key, node)| (key, Some(node)));
    let mut names = HashSet::new();
    for (key, property) in
        properties.chain(template.into_iter().flat_map(Node::members).map(|(key, _)| (key, None)))
    {
        let name = if form.is_query() { plain::variable_text(key) } else { key.to_owned() };
        if names.insert(name.clone()) {
            let field = property.map_or_else(
                || Field::new(name.as_str(), InputKind::Hidden),
                |property| read_property(&name, property),
            );
            let value = template.and_then(|template| template.get(key)).map(Node::value);
            form = form.with_field(field.with_required(required.contains(key)).with_value(value));
        }
    }
    form
}

fn read_property(name: &str, property: Node<'_>) -> Field {
    let is = |node: Node<'_>, name: &str| {
        node.items_of("type").any(|kind| kind.value().as_str() == Some(name))
    };
    let node = property.get("items").filter(|_| is(property, "array")).unwrap_or(property);
    let kind = match FORMATS.iter().find(|(_, format)| node.text("format") == Some(format)) {
        Some((kind, _)) => *kind,
        None if is(node, "boolean") => InputKind::Checkbox,
        None if is(node, "integer") || is(node, "number") => InputKind::Number,
        None => InputKind::Text,
    };
    let number = |key| node.get(key).map(Node::to_value);
    let mut field = plain::read_constraints(Field::new(name, kind), node)
        .with_read_only(property.flag("readOnly"));
    field = field.with_min(number("minimum")).with_max(number("maximum"));
    field = field.with_step(number("multipleOf").or_else(|| is(node, "integer").then(|| 1.into())));
    field = apply(field, property.text("title"), Field::with_label);
    field = apply(field, node.text("pattern").map(plain::unanchored), Field::with_pattern);
    let choices =
        node.get("enum").map(|values| values.items().map(|value| Choice::new(value.value())));
    apply(field, choices, Field::with_choices).with_multiple(is(property, "array"))
}
