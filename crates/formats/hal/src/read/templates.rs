//! HAL-FORMS templates as forms.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{Kept, Node};
use relmap_core::{Field, Form, InputKind, Value};

use crate::templates::TEMPLATES;

pub(super) fn read_template(name: &str, node: Node<'_>) -> Option<Form> {
    let node = node.object()?;
    let mut form = Form::new(name).with_method(text(node, "method").unwrap_or("GET"));
    form = apply(form, node.text("title"), Form::with_title);
    form = apply(form, text(node, "contentType"), Form::with_media_type);
    let mut kept = Kept::new(TEMPLATES);
    kept.unknown_except(&[], node, &["title", "method", "contentType", "target", "properties"]);
    kept.as_in(&[], node, &["method", "contentType", "properties"]);
    let target = node.get("target").filter(|_| text(node, "target").is_some());
    match target.zip(target.and_then(Node::as_href)) {
        // The query of a GET's target would be written as properties.
        Some((target, href)) if form.is_query() && href.as_str().contains('?') => {
            kept.spelled(&["target"], Some(target.to_value()));
            form = form.with_templated_action(href);
        }
        Some((target, href)) => {
            kept.href(&["target"], target, &href);
            form = form.with_templated_action(href);
        }
        None => kept.as_in(&[], node, &["target"]),
    }
    let is_named =
        |property: &Node<'_>| property.object().and_then(|it| text(it, "name")).is_some();
    let properties = node.items_of("properties").filter(is_named);
    Some(plain::read_fields(form, properties, read_property).with_kept(kept))
}

/// The specification has clients ignore an empty string.
fn text<'n>(node: Node<'n>, key: &str) -> Option<&'n str> {
    node.text(key).filter(|text| !text.trim().is_empty())
}

fn read_property(name: &str, node: Node<'_>) -> Field {
    let mut field = plain::read_constraints(plain::read_blank_field(name, node), node);
    field = plain::read_extensions(field, node, &["prompt", "regex", "value", "options"]);
    field = apply(field, node.text("prompt"), Field::with_label);
    field = apply(field, text(node, "regex").map(plain::unanchored), Field::with_pattern);
    field = field.with_value(node.get("value").map(Node::to_value));
    match node.get("options").and_then(Node::object) {
        Some(options) => read_options(field, options),
        None => field,
    }
}

fn read_options(mut field: Field, options: Node<'_>) -> Field {
    let (min_items, max_items) = (options.integer("minItems"), options.integer("maxItems"));
    let is_multiple = max_items != Some(1) && field.kind() != InputKind::Radio;
    let selected = options.get("selectedValues").map(Node::to_value);
    let inline = options.get("inline");
    // A list that takes any values repeats its own in `inline`.
    let is_free_list = is_multiple
        && inline.map(Node::to_value).unwrap_or_default().as_list()
            == selected.as_ref().map_or(&[][..], Value::as_list);
    if let Some(list) = inline.filter(|_| !is_free_list) {
        let value_key = text(options, "valueField").unwrap_or("value");
        let label_key = text(options, "promptField").unwrap_or("prompt");
        field = field.with_choices(plain::read_choices(list, value_key, label_key));
    } else if let Some(link) = options.get("link") {
        field = apply(field, link.required_href("href"), Field::with_choices_href);
    }
    if is_multiple {
        field = apply(field, min_items, Field::with_min_items);
        field = apply(field, max_items, Field::with_max_items);
        return apply(field, selected, Field::with_value).with_multiple(true);
    }
    let is_required = field.is_required() || min_items > Some(0);
    let first = selected.as_ref().and_then(|list| list.as_list().first());
    apply(field, first, Field::with_value).with_required(is_required)
}
