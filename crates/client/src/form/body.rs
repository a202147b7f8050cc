//! Values as a body, in the encoding that the form or its format prescribes.

use bytes::Bytes;
use relmap_core::{Encoding, Form, Map, Value};

use super::multipart::Multipart;
use super::tree::Tree;
use super::values::Entry;
use super::{FilledForm, json_api};
use crate::formats::{COLLECTION_JSON, MASON};
use crate::{Error, ErrorKind, Representation};

/// How values are laid out in JSON.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// Each under its field's whole name.
    Flat,
    /// Names are paths.
    Nested,
    /// Collection+JSON's `template`.
    Template,
    /// A JSON:API resource document.
    JsonApi,
}

impl Style {
    pub(super) fn of_published(owner: &Representation, form: &Form) -> Self {
        match owner.format() {
            Some(MASON) => Self::Nested,
            Some(COLLECTION_JSON) => Self::Template,
            _ if form.media_type() == json_api::MEDIA_TYPE => Self::JsonApi,
            _ => Self::Flat,
        }
    }
}

pub(super) struct Body {
    pub(super) media_type: String,
    pub(super) bytes: Bytes,
}

impl Body {
    fn new(media_type: &str, bytes: impl Into<Bytes>) -> Self {
        Self { media_type: media_type.into(), bytes: bytes.into() }
    }

    fn json(media_type: &str, value: &Value<'_>) -> Self {
        Self::new(media_type, value.to_text().into_owned())
    }
}

/// `None` when there is nothing to send.
pub(super) fn encode(filled: &FilledForm, entries: &[&Entry]) -> Result<Option<Body>, Error> {
    let form = filled.form();
    let has_given = entries.iter().any(|entry| !entry.is_published) || !filled.files.is_empty();
    if let Some((media_type, bytes)) = &filled.raw_body {
        if has_given {
            return Err(refusal(form, "takes either values or a whole body, and was given both"));
        }
        return Ok(Some(Body::new(media_type, bytes.clone())));
    }
    let variables = form.action().variables().count();
    let is_bare = form.fields().len() <= variables && form.json_template().is_none();
    if is_bare && entries.is_empty() && !has_given && form.encoding() != Encoding::Raw {
        return Ok(None);
    }
    let body = match (form.encoding(), filled.style) {
        (Encoding::Multipart, _) => multipart(filled, entries)?,
        _ if !filled.files.is_empty() => multipart(filled, entries)?,
        (Encoding::UrlEncoded, _) => Body::new(form.media_type(), urlencoded(entries)),
        (_, Style::Template) => Body::json("application/vnd.collection+json", &template(entries)),
        (_, Style::JsonApi) => {
            Body::json(json_api::MEDIA_TYPE, &json_api::document(filled, nested(filled, entries))?)
        }
        (Encoding::Json, _) => Body::json(form.media_type(), &json(filled, entries)),
        _ => return Err(refusal(form, &format!("takes a whole body of {}", form.media_type()))),
    };
    Ok(Some(body))
}

fn refusal(form: &Form, fault: &str) -> Error {
    Error::new(ErrorKind::Invalid, format!("the form `{}` {fault}", form.name()))
}

fn json(filled: &FilledForm, entries: &[&Entry]) -> Value<'static> {
    if filled.style == Style::Nested {
        return nested(filled, entries);
    }
    Value::Object(entries.iter().map(|entry| (entry.name.clone(), entry.value.clone())).collect())
}

/// What a Mason template has beyond the fields goes back unchanged.
fn nested(filled: &FilledForm, entries: &[&Entry]) -> Value<'static> {
    let empty = Value::Object(Map::new());
    let template = filled.form().json_template();
    let mut tree = Tree::of(template.unwrap_or(&empty));
    if template.is_some() {
        filled.values.replaced.iter().for_each(|name| *tree.place(name) = Tree::Absent);
    }
    for entry in entries {
        *tree.place(&entry.name) = Tree::of(&entry.value);
    }
    tree.into_value().unwrap_or(empty)
}

fn template(entries: &[&Entry]) -> Value<'static> {
    let datum = |(name, value): (&str, Value<'static>)| {
        Value::Object([("name", name.to_owned().into()), ("value", value)].into_iter().collect())
    };
    let data = Value::Array(scalars(entries).into_iter().map(datum).collect());
    let template = Value::Object([("data", data)].into_iter().collect());
    Value::Object([("template", template)].into_iter().collect())
}

pub(super) fn urlencoded(entries: &[&Entry]) -> String {
    let mut encoded = form_urlencoded::Serializer::new(String::new());
    for (name, value) in scalars(entries) {
        encoded.append_pair(name, &value.to_text());
    }
    encoded.finish()
}

fn multipart(filled: &FilledForm, entries: &[&Entry]) -> Result<Body, Error> {
    let mut parts = Multipart::default();
    match filled.form().json_part() {
        Some(name) => parts.json(name, &json(filled, entries)),
        None => {
            scalars(entries).iter().for_each(|(name, value)| parts.text(name, &value.to_text()))
        }
    }
    for (name, file) in &filled.files {
        parts.file(name, file)?;
    }
    Ok(parts.finish())
}

/// For encodings with no nesting: a list repeats its name, an empty one is a blank, and anything
/// deeper is JSON text.
fn scalars<'e>(entries: &[&'e Entry]) -> Vec<(&'e str, Value<'static>)> {
    let is_deep = |value: &Value<'_>| matches!(value, Value::Array(_) | Value::Object(_));
    let mut scalars = Vec::new();
    for Entry { name, value, .. } in entries {
        let name = name.as_str();
        match value {
            Value::Array(items) if items.is_empty() => scalars.push((name, "".into())),
            Value::Array(items) if !items.iter().any(is_deep) => {
                scalars.extend(items.iter().map(|item| (name, item.clone())));
            }
            deep if is_deep(deep) => scalars.push((name, deep.to_text().into_owned().into())),
            scalar => scalars.push((name, scalar.clone())),
        }
    }
    scalars
}
