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

/// A nested field repeats its owner's name. Under a longer one, the whole object is one field.
const MAX_REPEATED_NAME: usize = 256;

/// Adds a field for each property of `schema`, and a hidden one for each other value in `template`.
pub(super) fn read(form: Form, schema: Option<Node<'_>>, template: Option<Node<'_>>) -> Form {
    let mut fields = Fields { is_query: form.is_query(), names: HashSet::new(), list: Vec::new() };
    fields.add(Object { prefix: "", schema, template, is_required: true });
    fields.list.into_iter().fold(form, Form::with_field)
}

struct Fields {
    is_query: bool,
    names: HashSet<String>,
    list: Vec<Field>,
}

/// The body, or an object in it.
#[derive(Clone, Copy)]
struct Object<'n> {
    prefix: &'n str,
    schema: Option<Node<'n>>,
    template: Option<Node<'n>>,
    is_required: bool,
}

impl Fields {
    fn add(&mut self, object: Object<'_>) {
        let required = object.schema.iter().flat_map(|schema| schema.items_of("required"));
        let required: HashSet<&str> = required.filter_map(Node::if_str).collect();
        let properties = object.schema.and_then(|schema| schema.get("properties"));
        for (key, property) in properties.into_iter().flat_map(Node::members) {
            let name = self.name(object.prefix, key);
            let value = object.template.and_then(|template| template.get(key));
            let is_required = object.is_required && required.contains(key);
            if !self.is_query && has_properties(property) && name.len() <= MAX_REPEATED_NAME {
                let prefix = &format!("{name}.");
                self.add(Object { prefix, schema: Some(property), template: value, is_required });
                continue;
            }
            let value = value.or(property.get("default")).map(Node::to_value);
            self.push(read_property(&name, property).with_required(is_required).with_value(value));
        }
        let values = object.template.filter(|template| template.is_object());
        for (key, value) in values.into_iter().flat_map(Node::members) {
            if properties.and_then(|properties| properties.member(key)).is_none() {
                let field = Field::new(self.name(object.prefix, key), InputKind::Hidden);
                self.push(field.with_multiple(value.is_array()).with_value(value.to_value()));
            }
        }
    }

    /// A GET's values go by the names of its template's variables.
    fn name(&self, prefix: &str, key: &str) -> String {
        if self.is_query { plain::variable_text(key) } else { [prefix, key].concat() }
    }

    fn push(&mut self, field: Field) {
        if self.names.insert(field.name().to_string()) {
            self.list.push(field);
        }
    }
}

fn has_properties(schema: Node<'_>) -> bool {
    schema
        .get("properties")
        .is_some_and(|properties| properties.is_object() && properties.count() > 0)
}

fn has_type(schema: Node<'_>, name: &str) -> bool {
    schema.items_of("type").any(|kind| kind.if_str() == Some(name))
}

fn read_property(name: &str, property: Node<'_>) -> Field {
    let is_list = has_type(property, "array");
    let node = property.get("items").filter(|_| is_list).unwrap_or(property);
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
    let choices =
        node.get("enum").map(|values| values.items().map(|it| Choice::new(it.to_value())));
    apply(field, choices, Field::with_choices)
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
            '\\' => drop(characters.next()),
            '[' | ']' => in_class = character == '[',
            '(' if !in_class => depth += 1,
            ')' if !in_class && depth == 0 => return false,
            ')' if !in_class => depth -= 1,
            _ => {}
        }
    }
    true
}
