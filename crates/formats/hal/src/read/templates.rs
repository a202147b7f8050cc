//! HAL-FORMS templates as forms.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Choice, Encoding, Field, Form, InputKind};

pub(crate) fn read_template(name: &str, node: Node<'_>) -> Option<Form> {
    node.object()?.warn_unknown(&["title", "method", "contentType", "target", "properties"]);
    let mut form = Form::new(name)
        .with_method(node.text("method").filter(|method| !method.is_empty()).unwrap_or("GET"));
    form = apply(form, node.text("title"), Form::with_title);
    form = apply(
        form,
        node.text("contentType").and_then(Encoding::from_media_type),
        Form::with_encoding,
    );
    form = apply(form, node.get("target").and_then(Node::as_href), Form::with_action);
    Some(plain::read_fields(form, node.items_of("properties"), read_property))
}

fn read_property(name: &str, node: Node<'_>) -> Field {
    let mut field = plain::read_constraints(Field::new(name, plain::read_kind(node)), node);
    field = apply(field, node.text("prompt"), Field::with_label);
    field = apply(field, node.text("regex").map(plain::unanchored), Field::with_pattern);
    field = field.with_value(node.get("value").map(Node::value));
    let Some(options) = node.get("options").and_then(Node::object) else { return field };
    if let Some(link) = options.get("link") {
        link.warn("choices behind a link are not fetched");
    }
    let keys = (
        options.text("valueField").unwrap_or("value"),
        options.text("promptField").unwrap_or("prompt"),
    );
    let choices: Option<Vec<Choice>> = options
        .get("inline")
        .filter(|_| !is_free_list(options))
        .map(|list| plain::read_choices(list, keys.0, keys.1));
    let is_multiple =
        options.integer::<u64>("maxItems") != Some(1) && field.kind() != InputKind::Radio;
    let selected = options.get("selectedValues").map(Node::value);
    let selected =
        if is_multiple { selected } else { selected.and_then(|list| list.as_list().first()) };
    apply(apply(field, choices, Field::with_choices), selected, Field::with_value)
        .with_multiple(is_multiple)
}

/// A list that takes any values repeats its own in `inline`.
fn is_free_list(options: Node<'_>) -> bool {
    let values = |key| options.get(key).map_or(&[][..], |list| list.value().as_list());
    values("inline") == values("selectedValues") && options.integer::<u64>("maxItems") != Some(1)
}
