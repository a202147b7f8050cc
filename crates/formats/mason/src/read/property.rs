//! One property of a JSON Schema as a field.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Field, InputKind};

/// The input kinds whose values are exactly a JSON Schema `format`.
const FORMATS: [(InputKind, &str); 4] = [
    (InputKind::Email, "email"),
    (InputKind::Url, "uri"),
    (InputKind::Date, "date"),
    (InputKind::Password, "password"),
];

/// The schema of a list's items, and otherwise the property's own.
pub(super) fn item_schema(property: Node<'_>) -> Node<'_> {
    property.get("items").filter(|_| has_type(property, "array")).unwrap_or(property)
}

fn has_type(schema: Node<'_>, name: &str) -> bool {
    schema.items_of("type").any(|kind| kind.if_str() == Some(name))
}

pub(super) fn read_property(name: &str, property: Node<'_>) -> Field {
    let is_list = has_type(property, "array");
    let node = item_schema(property);
    let kind = match FORMATS.iter().find(|(_, format)| node.text("format") == Some(format)) {
        Some((kind, _)) => *kind,
        None if has_type(node, "boolean") => InputKind::Checkbox,
        None if has_type(node, "integer") || has_type(node, "number") => InputKind::Number,
        None => InputKind::Text,
    };
    let number = |key| node.get(key).map(Node::to_value);
    let step = number("multipleOf").or_else(|| has_type(node, "integer").then(|| 1.into()));
    let mut field = Field::new(name, kind).with_multiple(is_list);
    field = field.with_min(number("minimum")).with_max(number("maximum")).with_step(step);
    field = field.with_read_only(property.flag("readOnly"));
    field = apply(field, node.integer("minLength"), Field::with_min_length);
    field = apply(field, node.integer("maxLength"), Field::with_max_length);
    field = apply(field, property.integer("minItems"), Field::with_min_items);
    field = apply(field, property.integer("maxItems"), Field::with_max_items);
    field = apply(field, property.text("title"), Field::with_label);
    field = apply(field, node.text("pattern").map(whole_value_pattern), Field::with_pattern);
    if let Some(description) = property.text("description") {
        field = field.with_extension("description", description);
    }
    field
}

/// A schema's pattern may match anywhere in a value, and a field's must match all of it.
fn whole_value_pattern(pattern: &str) -> String {
    let inner = plain::unanchored(pattern);
    if inner.len() < pattern.len() && is_one_group(inner) {
        return inner.to_owned();
    }
    let is_anchored =
        pattern.starts_with('^') && pattern.ends_with('$') && !pattern.ends_with("\\$");
    if is_anchored && !pattern.contains('|') {
        return pattern.to_owned();
    }
    format!(r"[\s\S]*(?:{pattern})[\s\S]*")
}

/// Whether parentheses around `pattern` would belong together, as those of `(?:a)|(?:b)` do not.
fn is_one_group(pattern: &str) -> bool {
    let (mut depth, mut in_class) = (0_usize, false);
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                characters.next();
            }
            '[' | ']' => in_class = character == '[',
            '(' if !in_class => depth += 1,
            ')' if !in_class && depth == 0 => return false,
            ')' if !in_class => depth -= 1,
            _ => {}
        }
    }
    true
}
