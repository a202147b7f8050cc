//! Forms, with their `_fields` and `_rules`.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{Kept, Node};
use relmap_core::{Choice, Encoding, Field, Form, InputKind};

use super::resource::section;
use crate::FAMILY;

/// What is left out is as in HTML: a GET, urlencoded.
pub(super) fn read(name: &str, node: Node<'_>) -> Form {
    const KEYS: [&str; 6] = ["name", "title", "method", "enctype", "action", "_fields"];
    let mut form = Form::new(name).with_method(node.text("method").unwrap_or("GET"));
    form = form.with_media_type(node.text("enctype").unwrap_or(Encoding::UrlEncoded.media_type()));
    form = apply(form, node.text("title"), Form::with_title);
    form = apply(form, node.get("action").and_then(Node::as_href), Form::with_templated_action);
    let fields = section(node, "_fields").filter_map(|(key, field)| Some((key, field.object()?)));
    form = fields.fold(form, |form, (key, field)| form.with_field(read_field(key, field)));
    let mut kept = Kept::new(FAMILY);
    kept.unknown_except(&[], node, &KEYS);
    kept.as_in(&[], node, &KEYS);
    form.with_kept(kept)
}

fn read_field(key: &str, node: Node<'_>) -> Field {
    const KEYS: [&str; 8] =
        ["label", "value", "checked", "readonly", "multiple", "accept", "_rules", "_errors"];
    let mut field = plain::read_blank_field(node.text("name").unwrap_or(key), node);
    field = apply(field, node.text("label"), Field::with_label);

    field = apply(field, node.text("accept"), Field::with_accept);
    field = plain::read_constraints(field, node)
        .with_read_only(node.flag("readonly"))
        .with_multiple(node.flag("multiple"));
    field =
        section(node, "_rules").filter(|(_, rule)| rule.object().is_some()).fold(field, read_rule);
    plain::read_extensions(read_value(field, node), node, &KEYS)
}

/// A lone box or button sends its `value` only if it is `checked`.
fn read_value(field: Field, node: Node<'_>) -> Field {
    let value = node.get("value");
    if !matches!(field.kind(), InputKind::Checkbox | InputKind::Radio) || field.choices().is_some()
    {
        return field.with_value(value.map(Node::to_value));
    }
    let is_checked = node.flag("checked");
    match value.filter(|value| value.to_text() != "true").map(Node::to_value) {
        Some(value) => {
            field.with_value(is_checked.then_some(&value)).with_choices([Choice::new(value)])
        }
        None => field.with_value(is_checked.then_some(true)),
    }
}

fn read_rule(field: Field, (name, rule): (&str, Node<'_>)) -> Field {
    let bound = rule.get("value").map(Node::to_value);
    match name {
        "min" if bound.is_some() => field.with_min(bound),
        "max" if bound.is_some() => field.with_max(bound),
        "step" if bound.is_some() => field.with_step(bound),
        "min_length" if bound.is_some() => {
            apply(field, rule.integer("value"), Field::with_min_length)
        }
        "max_length" if bound.is_some() => {
            apply(field, rule.integer("value"), Field::with_max_length)
        }
        "min_items" if bound.is_some() => {
            apply(field, rule.integer("value"), Field::with_min_items)
        }
        "max_items" if bound.is_some() => {
            apply(field, rule.integer("value"), Field::with_max_items)
        }
        _ => read_other_rule(field, name, rule),
    }
}

/// A field has one pattern, which matches the whole value. Other rules are left to the server.
fn read_other_rule(field: Field, name: &str, rule: Node<'_>) -> Field {
    if let Some(options) = rule.get("options") {
        return field.with_choices(plain::read_choices(options, "value", "label"));
    }
    match rule.text("pattern") {
        Some(pattern)
            if field.pattern().is_none() && pattern.starts_with('^') && pattern.ends_with('$') =>
        {
            field.with_pattern(plain::unanchored(pattern))
        }
        _ => field.with_extension(format!("_rules.{name}"), rule.to_value()),
    }
}
