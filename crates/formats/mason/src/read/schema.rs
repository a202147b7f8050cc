//! A JSON Schema as a form's fields.

use std::collections::HashSet;

use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Choice, Field, Form, InputKind};

/// The input kinds whose values are exactly a JSON Schema `format`.
const FORMATS: [(InputKind, &str); 4] = [
    (InputKind::Email, "email"),
    (InputKind::Url, "uri"),
    (InputKind::Date, "date"),
    (InputKind::Password, "password"),
];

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
