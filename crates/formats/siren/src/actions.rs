//! Forms as actions, and back.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{JsonWriter, Node};
use relmap_core::{Encoding, Field, Form, InputKind, Resource, Value};

pub(crate) fn write(json: &mut JsonWriter<'_>, resource: &Resource<'_>) {
    for form in plain::forms_with_link_forms(resource) {
        write_action(json, &plain::query_form(&form));
    }
}

fn write_action(json: &mut JsonWriter<'_>, form: &Form) {
    json.object(|json| {
        json.member("name", form.name());
        json.member("title", form.title());
        json.member("method", form.method().as_str());
        json.key("href").href(form.action());
        json.member("type", (form.fields().len() > 0).then(|| form.encoding().media_type()));
        json.optional_array("fields", |json| {
            form.fields().for_each(|field| json.object(|json| write_field(json, field)))
        });
    });
}

fn write_field(json: &mut JsonWriter<'_>, field: &Field) {
    let kind = match field.kind() {
        _ if field.choices().is_some() && field.is_multiple() => InputKind::Checkbox,
        _ if field.choices().is_some() => InputKind::Radio,
        InputKind::Select | InputKind::Textarea => InputKind::Text,
        other => other,
    };
    json.key("name").name(field.name());
    json.member("type", kind.as_str());
    json.member("title", field.label());
    write_value(json, field);
    json.member("pattern", field.pattern());
    json.member("accept", field.accept());
    json.flag("multiple", field.is_multiple());
    plain::write_constraints(json, field);
    json.optional_array("errors", |json| field.errors().for_each(|error| json.string(error)));
}

fn write_value(json: &mut JsonWriter<'_>, field: &Field) {
    match (field.choices(), field.value()) {
        (Some(choices), _) => json.key("value").array(|json| {
            choices.iter().for_each(|choice| {
                value_object(json, choice.value(), choice.label(), field.is_selected(choice))
            });
        }),
        (None, _) if field.kind() == InputKind::Checkbox => {
            json.key("value")
                .array(|json| value_object(json, &true.into(), None, field.is_checked()));
        }
        (None, Some(Value::Array(values))) => json
            .key("value")
            .array(|json| values.iter().for_each(|value| value_object(json, value, None, true))),
        (None, Some(value)) => scalar(json.key("value"), value),
        (None, None) => {}
    }
}

fn value_object(
    json: &mut JsonWriter<'_>,
    value: &Value<'_>,
    title: Option<&str>,
    is_selected: bool,
) {
    json.object(|json| {
        json.member("title", title);
        scalar(json.key("value"), value);
        json.flag("selected", is_selected);
    });
}

/// Siren allows only strings and numbers.
fn scalar(json: &mut JsonWriter<'_>, value: &Value<'_>) {
    if value.as_number().is_some() { json.value(value) } else { json.value_as_string(value) }
}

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
