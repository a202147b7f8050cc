//! Forms as HAL-FORMS templates.

use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Choice, Error, Field, Form, InputKind, Value};

/// The family of what is kept of a template.
pub(crate) const TEMPLATES: &str = "hal-forms";

pub(crate) fn write_template(
    json: &mut JsonWriter<'_>,
    form: &Form,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    plain::write_kept(json, form.kept(), TEMPLATES, context, |json| {
        write_members(json, form);
        Ok(())
    })
}

fn write_members(json: &mut JsonWriter<'_>, form: &Form) {
    // Clients replace the query of a GET's target.
    let form = plain::query_form(form);
    json.object(|json| {
        json.member("title", form.title());
        json.member("method", form.method().as_str());
        json.member("contentType", form.media_type());
        json.key("target").href(form.action());
        json.key("properties").array(|json| {
            for field in form.fields() {
                json.object(|json| write_property(json, &plain::as_text_field(field)));
            }
        });
    });
}

fn write_property(json: &mut JsonWriter<'_>, field: &Field) {
    json.key("name").name(field.name());
    json.member("prompt", field.label());
    json.member("regex", field.pattern().map(plain::anchored));
    plain::write_constraints(json, field);
    let has_choices = field.choices().is_some() || field.choices_href().is_some();
    if !has_choices && !is_filled_list(field) {
        json.member("type", field.kind().as_str());
    }
    if has_choices || field.is_multiple() {
        json.key("options").object(|json| write_options(json, field));
    } else if let Some(value) = field.value()
        && !is_unticked(field)
    {
        json.key("value").value_as_string(value);
    }
    json.optional_array("errors", |json| {
        for error in field.errors() {
            json.string(error);
        }
    });
}

/// Clients look for `options` only on a field of text, and would not send the values of another back.
fn is_filled_list(field: &Field) -> bool {
    use InputKind::{Email, Search, Tel, Text, Url};
    field.is_multiple()
        && field.value().is_some()
        && !matches!(field.kind(), Email | Search | Tel | Text | Url)
}

/// Clients take any `value` of a box for a tick.
fn is_unticked(field: &Field) -> bool {
    field.kind() == InputKind::Checkbox && !field.is_checked()
}

/// Only `options` can hold a list of values, so a list without choices has it too.
fn write_options(json: &mut JsonWriter<'_>, field: &Field) {
    let selected = field.value().map_or(&[][..], Value::as_list);
    let write_selected =
        |json: &mut JsonWriter<'_>| selected.iter().for_each(|value| json.value_as_string(value));
    match (field.choices(), field.choices_href()) {
        (Some(choices), _) => json
            .key("inline")
            .array(|json| choices.iter().for_each(|choice| write_choice(json, choice))),
        (None, Some(href)) => json.key("link").object(|json| {
            json.key("href").href(href);
            json.flag("templated", href.is_template());
        }),
        // `options` must have one of the two.
        (None, None) => json.key("inline").array(write_selected),
    }
    if field.value().is_some() {
        json.key("selectedValues").array(write_selected);
    }
    json.member("minItems", field.min_items().or(field.is_required().then_some(1)));
    json.member("maxItems", if field.is_multiple() { field.max_items() } else { Some(1) });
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
