//! The values of a form, each under the name of its field.

use relmap_core::{Field, Form, InputKind, Number, Value};

use super::fields::Fields;
use super::path;

#[derive(Clone)]
pub(super) struct Values {
    pub(super) entries: Vec<Entry>,
    /// The names that were set, in order.
    pub(super) replaced: Vec<String>,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) name: String,
    pub(super) value: Value<'static>,
    pub(super) is_published: bool,
}

impl Values {
    pub(super) fn published(form: &Form) -> Self {
        let mut values = Self { entries: Vec::new(), replaced: Vec::new() };
        values.publish(form.fields().filter_map(|own| Some((own.name().as_str(), own.value()?))));
        values
    }

    /// Adds values that come from the server.
    pub(super) fn publish<'v>(
        &mut self,
        values: impl Iterator<Item = (&'v str, &'v Value<'static>)>,
    ) {
        for (name, value) in values {
            self.entries.push(Entry {
                name: name.into(),
                value: value.clone(),
                is_published: true,
            });
        }
    }

    /// A browser sends its empty inputs too, and a template goes back whole. To leave one out could
    /// mean something else, such as a default.
    pub(super) fn publish_blanks(&mut self, form: &Form) {
        let is_sent_blank = |field: &&Field| {
            use InputKind::{Checkbox, File, Radio};
            let is_picked = matches!(field.kind(), Checkbox | Radio | File)
                || field.choices().is_some() && field.is_multiple();
            field.value().is_none() && !is_picked
        };
        let blank = Value::from("");
        self.publish(form.fields().filter(is_sent_blank).map(|own| (own.name().as_str(), &blank)));
    }

    pub(super) fn get(&self, name: &str) -> Option<&Value<'static>> {
        self.entries.iter().find(|entry| entry.name == name).map(|entry| &entry.value)
    }

    pub(super) fn set(&mut self, name: &str, value: Value<'static>, fields: &Fields) {
        // The field that picks a variant may have the variants' fields inside its name.
        let picks_variant =
            value.as_str().is_some() && fields.get(name).is_some_and(|own| own.choices().is_some());
        self.entries.retain(|entry| {
            if picks_variant {
                entry.name != name
            } else {
                path::within(&entry.name, name).is_none()
            }
        });
        self.replaced.push(name.to_owned());
        self.spread(name.to_owned(), value, fields);
    }

    /// Takes a value apart as far as the form's fields do.
    fn spread(&mut self, name: String, value: Value<'static>, fields: &Fields) {
        if let Some(spelled) = fields.json_text_name(&name) {
            let text = serde_json::to_string(&value).unwrap_or_default();
            return self.add(spelled, text.into());
        }
        match value {
            Value::Object(members) if can_spread(&name, &members, fields) => {
                for (key, member) in members.iter() {
                    self.spread(format!("{name}.{key}"), member.clone(), fields);
                }
            }
            Value::Array(rows) if !rows.is_empty() && fields.is_group(&name) => {
                for (index, row) in rows.into_iter().enumerate() {
                    self.spread(format!("{name}[{index}]"), row, fields);
                }
            }
            value => {
                let value = match fields.get(&name) {
                    Some(field) => shaped(value, field),
                    None => value,
                };
                self.add(name, value);
            }
        }
    }

    fn add(&mut self, name: String, value: Value<'static>) {
        self.entries.push(Entry { name, value, is_published: false });
    }
}

/// An object that is all null stays whole, since as fields it would read as absent.
fn can_spread(name: &str, members: &relmap_core::Map<'_>, fields: &Fields) -> bool {
    fields.is_group(name)
        && members.iter().any(|(_, value)| !value.is_null())
        && members.iter().all(|(key, _)| path::is_plain_key(key))
}

/// As a list or as JSON text, if that is what the field takes.
fn shaped(value: Value<'static>, field: &Field) -> Value<'static> {
    match value {
        Value::Array(_) | Value::Object(_) if holds_json_text(field) => {
            value.to_text().into_owned().into()
        }
        Value::Array(_) | Value::Null => value,
        Value::String(text) if field.is_multiple() && text.is_empty() => Value::Array(Vec::new()),
        single if field.is_multiple() => Value::Array(vec![single]),
        single => single,
    }
}

/// Text, or a list of it, as the type that the field has. Anything else stays as it is.
pub(super) fn typed(value: Value<'static>, field: &Field) -> Value<'static> {
    match value {
        Value::Array(items) if field.is_multiple() => {
            Value::Array(items.into_iter().map(|item| typed_item(item, field)).collect())
        }
        single => typed_item(single, field),
    }
}

/// How a value that has no fields of its own is published. Collection+JSON has no kinds to say so.
fn holds_json_text(field: &Field) -> bool {
    let published = field.value().and_then(Value::as_str).unwrap_or_default();
    !field.is_multiple()
        && (field.kind() == InputKind::Textarea || published.starts_with(['[', '{']))
}

fn typed_item(value: Value<'static>, field: &Field) -> Value<'static> {
    let Some(text) = value.as_str() else { return value };
    if let Some(choices) = field.choices() {
        let chosen = choices.iter().find(|choice| choice.value().to_text() == text);
        return chosen.map_or(value, |choice| choice.value().clone());
    }
    let converted = match field.kind() {
        InputKind::Checkbox => ticks(text).map(Value::Bool),
        // Digits that a number would lose or change, as in `1.50` or `007`, stay text.
        kind if kind.is_numeric() => {
            Number::parse(text).filter(|number| number.to_string() == text).map(Value::Number)
        }
        _ => None,
    };
    converted.unwrap_or(value)
}

fn ticks(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "on" | "yes" | "1" => Some(true),
        "false" | "off" | "no" | "0" => Some(false),
        _ => None,
    }
}
