//! Actions as forms.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{Kept, Node};
use relmap_core::{Choice, Encoding, Field, Form, InputKind};

use crate::FAMILY;

pub(super) fn read(node: Node<'_>) -> Option<Form> {
    let (name, href) = (node.required("name")?.as_str()?, node.required("href")?);
    let unsaid = if node.get("fields").is_some() { Encoding::UrlEncoded } else { Encoding::Json };
    let mut form = Form::new(name)
        .with_templated_action(href.as_href()?)
        .with_method(node.text("method").unwrap_or("GET"))
        .with_encoding(unsaid);
    form = apply(form, node.text("type").filter(|text| !text.is_empty()), Form::with_media_type);
    form = apply(form, node.text("title"), Form::with_title);
    let mut kept = Kept::new(FAMILY);
    kept.unknown_except(&[], node, &["name", "title", "method", "href", "type", "fields"]);
    kept.as_in(&[], node, &["method", "type", "fields"]);
    // The query of a GET's href would be written as fields.
    if form.is_query() && form.action().as_str().contains('?') {
        kept.as_in(&[], node, &["href"]);
    } else {
        kept.href(&["href"], href, form.action());
    }
    Some(plain::read_fields(form, node.items_of("fields"), read_field).with_kept(kept))
}

fn read_field(name: &str, node: Node<'_>) -> Field {
    let mut field = plain::read_constraints(plain::read_blank_field(name, node), node);
    let known = ["title", "value", "pattern", "accept", "multiple"];
    field = plain::read_extensions(field, node, &known);
    field = apply(field, node.text("title"), Field::with_label);
    field = apply(field, node.text("pattern"), Field::with_pattern);
    field = apply(field, node.text("accept"), Field::with_accept);
    field = field.with_multiple(node.flag("multiple"));
    let Some(value) = node.get("value") else { return field };
    if value.is_array() && value.items().all(|item| item.get("value").is_some()) {
        return with_value_objects(field, value);
    }
    if value.is_array() {
        return field.with_multiple(true).with_value(value.to_value());
    }
    // As in HTML, a box's text is what a tick sends, and not whether it is ticked.
    let is_own_tick = !matches!(value.if_str(), None | Some("" | "true" | "false"));
    if field.kind() == InputKind::Checkbox && is_own_tick {
        let ticked = node.flag("checked").then(|| value.to_value());
        return field.with_choices([Choice::new(value.to_value())]).with_value(ticked);
    }
    field.with_value(value.to_value())
}

fn with_value_objects(field: Field, list: Node<'_>) -> Field {
    let choices = plain::read_choices(list, "value", "title");
    let selected = list.items().filter(|item| item.flag("selected"));
    let mut values: Vec<_> =
        selected.filter_map(|item| item.get("value")).map(Node::to_value).collect();
    let is_tick = matches!(choices.as_slice(), [only] if only.value().to_text() == "true");
    match field.kind() {
        InputKind::Checkbox if is_tick && !field.is_multiple() => {
            field.with_value(values.pop().map(|_| true))
        }
        InputKind::Radio => field.with_choices(choices).with_value(values.into_iter().next()),
        InputKind::Select if !field.is_multiple() && values.len() <= 1 => {
            field.with_choices(choices).with_value(values.pop())
        }
        kind => {
            let is_free_list = choices.is_empty()
                || field.is_multiple() && !matches!(kind, InputKind::Checkbox | InputKind::Select);
            let field = if is_free_list { field } else { field.with_choices(choices) };
            field.with_multiple(true).with_value((!values.is_empty()).then_some(values))
        }
    }
}
