//! Forms as HAL-FORMS templates.

use relmap_core::format::{JsonWriter, plain};
use relmap_core::{Choice, Field, Form};

pub(crate) fn write_template(json: &mut JsonWriter<'_>, form: &Form) {
    json.object(|json| {
        json.member("title", form.title());
        json.member("method", form.method().as_str());
        json.member("contentType", form.encoding().media_type());
        json.key("target").href(form.action());
        json.key("properties").array(|json| {
            for field in form.fields() {
                json.object(|json| write_property(json, field));
            }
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
    json.optional_array("errors", |json| {
        for error in field.errors() {
            json.string(error);
        }
    });
}

/// Only `options` can hold a list of values, so a list without choices has it too.
fn write_options(json: &mut JsonWriter<'_>, field: &Field) {
    if let Some(choices) = field.choices() {
        json.key("inline").array(|json| {
            for choice in choices {
                write_choice(json, choice);
            }
        });
    }
    if let Some(selected) = field.value() {
        json.optional_array("selectedValues", |json| {
            for value in selected.as_list() {
                json.value_as_string(value);
            }
        });
    }
    if field.is_required() {
        json.member("minItems", 1);
    }
    if !field.is_multiple() {
        json.member("maxItems", 1);
    }
}

fn write_choice(json: &mut JsonWriter<'_>, choice: &Choice) {
    json.object(|json| {
        match choice.label() {
            Some(label) => json.member("prompt", label),
            None => json.member("prompt", choice.value().to_text()),
        }
        json.key("value").value_as_string(choice.value());
    });
}
