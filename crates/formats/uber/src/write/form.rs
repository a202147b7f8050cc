//! A form as an element with an `action`, whose `data` are its fields.

use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Encoding, Error, Form, Value};

use super::element;
use super::model::{Input, Model};
use crate::vocabulary::{KEY, action_of, name_member};

pub(super) fn write(
    json: &mut JsonWriter<'_>,
    form: &Form,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    // With no action, it would be taken for a GET.
    let Some(action) = action_of(form.method()) else { return Ok(()) };
    let model = Model::of(form);
    let url = if form.is_query() { plain::query_template(form)? } else { form.action().clone() };
    json.object(|json| {
        json.member(name_member(form.name()), form.name());
        if let Some(rel) = form.rel() {
            element::rel(json, rel, context);
        }
        json.member("label", form.title());
        element::url(json, &url);
        json.member("action", action);
        if !model.template.is_empty() {
            json.member("model", model.template.as_str());
        }
        sending(json, form);
        json.key("data").array(|json| {
            for input in &model.inputs {
                json.object(|json| field(json, input));
            }
        });
    });
    Ok(())
}

fn sending(json: &mut JsonWriter<'_>, form: &Form) {
    let is_plain_json = form.media_type() == Encoding::Json.media_type();
    if form.is_query() || is_plain_json && form.fields().len() == 0 {
        return;
    }
    json.key("sending").array(|json| {
        // A URI template cannot spell JSON, so that is what `model` gives.
        if is_plain_json {
            json.string(Encoding::UrlEncoded.media_type());
        }
        json.string(form.media_type());
    });
}

fn field(json: &mut JsonWriter<'_>, Input { field, variable, item_variables }: &Input<'_>) {
    json.member("name", variable.as_deref());
    if variable.as_deref() != Some(field.name()) {
        json.key(KEY).name(field.name());
    }
    json.member("label", field.label());
    match field.value() {
        Some(Value::Array(items)) => json.key("data").array(|json| {
            for (index, item) in items.iter().enumerate() {
                json.object(|json| {
                    json.member("name", item_variables.get(index).map(String::as_str));
                    scalar(json, item);
                });
            }
        }),
        Some(value) => scalar(json, value),
        None => {}
    }
    json.member("type", field.kind().as_str());
    plain::write_field_details(json, field);
}

fn scalar(json: &mut JsonWriter<'_>, value: &Value<'_>) {
    match value {
        Value::Array(_) | Value::Object(_) => json.key("value").value_as_string(value),
        scalar => json.key("value").value(scalar),
    }
}
