//! What a form's control has that a link's does not.

use relmap_core::format::reserved::JSON_PART;
use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Encoding, Error, Field, Form, Href, InputKind};

pub(crate) fn href(form: &Form) -> Result<Href, Error> {
    if form.is_query() { plain::query_template(form) } else { Ok(form.action().clone()) }
}

pub(crate) fn write_properties(json: &mut JsonWriter<'_>, form: &Form, context: &WriteContext<'_>) {
    let (files, values): (Vec<&Field>, Vec<&Field>) =
        form.fields().partition(|field| field.kind() == InputKind::File);
    json.member("title", form.title());
    json.member("method", form.method().as_str());
    if form.encoding() == Encoding::Raw {
        json.member("encoding", "raw");
        json.member("accept", vec![form.media_type()]);
    } else if !form.is_query() && form.fields().len() > 0 {
        if files.is_empty() && form.json_part().is_none() {
            json.member("encoding", "json");
        } else {
            json.member("encoding", "json+files");
            json.member("jsonFile", form.json_part().unwrap_or(JSON_PART));
        }
    }
    if !values.is_empty() {
        plain::write_schema(json.key("schema"), form, |field| key(form, field), context);
    }
    let template = plain::body_values(form, |field| key(form, field), context);
    if !template.is_empty() {
        json.member("template", template);
    }
    json.optional_array("files", |json| {
        for file in files {
            write_file(json, file);
        }
    });
}

/// A GET's values fill its template, so they go by the names of its variables.
fn key(form: &Form, field: &Field) -> String {
    if form.is_query() { plain::variable_name(field.name()) } else { field.name().to_string() }
}

fn write_file(json: &mut JsonWriter<'_>, file: &Field) {
    json.object(|json| {
        json.key("name").name(file.name());
        json.member("title", file.label());
        json.member("accept", media_types(file));
    });
}

/// Mason has no file extensions, and a list without them would refuse too much.
fn media_types(file: &Field) -> Option<Vec<&str>> {
    let mut media_types = Vec::new();
    for kind in file.accept()?.split(',') {
        if !kind.contains('/') {
            return None;
        }
        media_types.push(kind.trim());
    }
    Some(media_types)
}
