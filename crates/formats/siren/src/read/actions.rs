//! Actions as forms.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Encoding, Field, Form, InputKind};

pub(crate) fn read(node: Node<'_>) -> Option<Form> {
    let form = Form::new(node.required("name")?.as_str()?).with_action(node.required_href("href")?);
    node.warn_unknown(&["name", "title", "method", "href", "type", "fields"]);
    let unsaid = if node.get("fields").is_some() { Encoding::UrlEncoded } else { Encoding::Json };
    let encoding = node.text("type").and_then(Encoding::from_media_type).unwrap_or(unsaid);
    let form = form.with_method(node.text("method").unwrap_or("GET")).with_encoding(encoding);
    Some(plain::read_fields(
        apply(form, node.text("title"), Form::with_title),
        node.items_of("fields"),
        read_field,
    ))
}

fn read_field(name: &str, node: Node<'_>) -> Field {
    let mut field = plain::read_constraints(Field::new(name, plain::read_kind(node)), node);
    field = apply(field, node.text("title"), Field::with_label);
    field = apply(field, node.text("pattern"), Field::with_pattern);
    field =
        apply(field, node.text("accept"), Field::with_accept).with_multiple(node.flag("multiple"));
    let Some(list) = node.get("value").filter(|value| value.is_array()) else {
        return field.with_value(node.get("value").map(Node::value));
    };
    let choices = plain::read_choices(list, "value", "title");
    let mut selected = list
        .items()
        .filter(|item| item.flag("selected"))
        .filter_map(|item| item.get("value"))
        .map(Node::to_value)
        .peekable();
    match field.kind() {
        InputKind::Checkbox
            if !field.is_multiple()
                && choices.len() == 1
                && choices[0].value().to_text() == "true" =>
        {
            field.with_value(selected.next().map(|_| true))
        }
        InputKind::Radio => field.with_choices(choices).with_value(selected.next()),
        kind => {
            let values = selected.peek().is_some().then(|| selected.collect::<Vec<_>>());
            let is_list = kind != InputKind::Checkbox && field.is_multiple();
            apply(field, (!is_list).then_some(choices), Field::with_choices)
                .with_multiple(true)
                .with_value(values)
        }
    }
}
