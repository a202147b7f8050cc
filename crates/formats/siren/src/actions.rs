//! Forms as actions.

use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Encoding, Error, Field, Form, InputKind, Link, Resource, Value};

use crate::FAMILY;

pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let links = resource.links().filter(|link| !is_written_as_read(link));
    for form in plain::forms_with(resource, links) {
        plain::write_kept(json, form.kept(), FAMILY, context, |json| {
            write_action(json, &plain::query_form(&form));
            Ok(())
        })?;
    }
    Ok(())
}

/// A link that was read from Siren stays one, whatever it is like.
#[inline]
pub(crate) fn is_written_as_read(link: &Link) -> bool {
    link.kept().is_some_and(|kept| kept.family() == FAMILY)
}

fn write_action(json: &mut JsonWriter<'_>, form: &Form) {
    json.object(|json| {
        json.member("name", form.name());
        json.member("title", form.title());
        json.member("method", form.method().as_str());
        json.key("href").href(form.action());
        if form.fields().len() > 0
            || form.media_type() != form.encoding().media_type()
            || form.encoding() == Encoding::Raw
        {
            json.member("type", form.media_type());
        }
        if form.fields().len() > 0 {
            json.key("fields").array(|json| {
                for field in form.fields() {
                    json.object(|json| write_field(json, &plain::as_text_field(field)));
                }
            });
        }
    });
}

fn write_field(json: &mut JsonWriter<'_>, field: &Field) {
    json.key("name").name(field.name());
    json.member("type", input_kind(field).as_str());
    json.member("title", field.label());
    write_value(json, field);
    json.member("pattern", field.pattern());
    json.member("accept", field.accept());
    json.flag("multiple", field.is_multiple());
    plain::write_constraints(json, field);
    json.member("minItems", field.min_items());
    json.member("maxItems", field.max_items());
    json.optional_array("errors", |json| {
        for error in field.errors() {
            json.string(error);
        }
    });
}

/// Siren has only the types of HTML's `<input>`.
fn input_kind(field: &Field) -> InputKind {
    if field.choices().is_some() {
        let is_lone_box = field.kind() == InputKind::Checkbox
            && field.choices().is_some_and(|choices| choices.len() == 1);
        return if field.is_multiple() || is_lone_box {
            InputKind::Checkbox
        } else {
            InputKind::Radio
        };
    }
    match field.kind() {
        InputKind::Select | InputKind::Textarea => InputKind::Text,
        other => other,
    }
}

fn write_value(json: &mut JsonWriter<'_>, field: &Field) {
    if field.choices().is_some() {
        json.key("value").array(|json| {
            for (choice, is_selected) in field.marked_choices() {
                ValueObject { value: choice.value(), title: choice.label(), is_selected }
                    .write(json);
            }
        });
    } else if field.kind() == InputKind::Checkbox {
        let tick =
            ValueObject { value: &Value::Bool(true), title: None, is_selected: field.is_checked() };
        json.key("value").array(|json| tick.write(json));
    } else if let Some(Value::Array(values)) = field.value() {
        json.key("value").array(|json| {
            for value in values {
                ValueObject { value, title: None, is_selected: true }.write(json);
            }
        });
    } else if let Some(value) = field.value() {
        scalar(json.key("value"), value);
    }
}

/// One of the values that a field offers or holds.
struct ValueObject<'v> {
    value: &'v Value<'v>,
    title: Option<&'v str>,
    is_selected: bool,
}

impl ValueObject<'_> {
    fn write(&self, json: &mut JsonWriter<'_>) {
        json.object(|json| {
            json.member("title", self.title);
            scalar(json.key("value"), self.value);
            json.flag("selected", self.is_selected);
        });
    }
}

/// Siren allows only strings and numbers.
fn scalar(json: &mut JsonWriter<'_>, value: &Value<'_>) {
    if value.as_number().is_some() { json.value(value) } else { json.value_as_string(value) }
}
