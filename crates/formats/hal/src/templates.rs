//! Forms as HAL-FORMS templates, and back.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{JsonWriter, Node};
use relmap_core::{Choice, Encoding, Field, Form, InputKind, Value};

pub(crate) fn write_template(json: &mut JsonWriter<'_>, form: &Form) {
    json.object(|json| {
        json.member("title", form.title());
        json.member("method", form.method().as_str());
        json.member("contentType", form.encoding().media_type());
        json.key("target").href(form.action());
        json.key("properties").array(|json| {
            form.fields().for_each(|field| json.object(|json| write_property(json, field)))
        });
    });
}

fn write_property(json: &mut JsonWriter<'_>, field: &Field) {
    json.key("name").name(field.name());
    json.member("prompt", field.label());
    json.member("regex", field.pattern().map(plain::anchored));
    plain::write_constraints(json, field);
    if field.choices().is_none() {
        json.member("type", field.kind().as_str());
    }
    if field.choices().is_some() || field.is_multiple() {
        json.key("options").object(|json| write_options(json, field));
    } else if let Some(value) = field.value() {
        json.key("value").value_as_string(value);
    }
    json.optional_array("errors", |json| field.errors().for_each(|error| json.string(error)));
}

/// Only `options` can hold a list of values, so a list without choices has it too.
fn write_options(json: &mut JsonWriter<'_>, field: &Field) {
    if let Some(choices) = field.choices() {
        json.key("inline").array(|json| {
            for choice in choices {
                json.object(|json| {
                    json.member(
                        "prompt",
                        choice.label().map_or_else(|| choice.value().to_text(), Into::into),
                    );
                    json.key("value").value_as_string(choice.value());
                });
            }
        });
    }
    let selected = field.value().map_or(&[][..], Value::as_list);
    json.optional_array("selectedValues", |json| {
        selected.iter().for_each(|value| json.value_as_string(value))
    });
    json.member("minItems", field.is_required().then_some(1));
    json.member("maxItems", (!field.is_multiple()).then_some(1));
}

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
    let choices: Option<Vec<Choice>> =
        options.get("inline").map(|list| plain::read_choices(list, keys.0, keys.1));
    let is_multiple =
        options.integer::<u64>("maxItems") != Some(1) && field.kind() != InputKind::Radio;
    let selected = options.get("selectedValues").map(Node::value);
    let selected =
        if is_multiple { selected } else { selected.and_then(|list| list.as_list().first()) };
    apply(apply(field, choices, Field::with_choices), selected, Field::with_value)
        .with_multiple(is_multiple)
}
