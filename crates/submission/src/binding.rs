//! Matching what the client sent to the input's fields, by every spelling of their names.

use std::collections::HashMap;

use indexmap::IndexMap;
use relmap_core::__private::derived::{declaration, relation_stem};
use relmap_core::__private::runner::{parse_bool, public_name};
use relmap_core::format::{Entry, pointer_step};
use relmap_core::{Context, Field, Form, InputKind, Number, Value};

use crate::wire::Parts;
use crate::{Upload, identity};

/// What arrived for one field.
#[derive(Debug, Clone)]
pub(crate) enum Slot {
    Value(Value<'static>),
    Files(Vec<Upload>),
    /// An input that was left empty: `None`, an empty string or list, or `false`, as the type asks.
    Blank,
    /// Nothing, for a field that serde reports as missing.
    Absent,
}

#[derive(Debug, Clone)]
pub(crate) struct Bound {
    pub(crate) slot: Slot,
    pub(crate) pointer: String,
    /// Whether the value stood at the pointer just as it is here.
    pub(crate) is_whole: bool,
}

/// By declared name.
pub(crate) type Bindings = IndexMap<String, Bound>;

/// `names` are the [`spellings`]. An input `is_opaque` unless it is a plain struct.
pub(crate) fn bind(
    parts: &mut Parts,
    form: &Form,
    names: &HashMap<String, String>,
    is_opaque: bool,
    is_partial: bool,
) -> Bindings {
    // Such names carry a CSRF token or a format's own members.
    let declared = |name: String| {
        names.get(&name).cloned().or_else(|| (!name.starts_with('_')).then_some(name))
    };
    let mut groups: IndexMap<String, Vec<Entry>> = IndexMap::new();
    for mut entry in parts.body.entries.drain(..) {
        if let Some(name) = declared(std::mem::take(&mut entry.name)) {
            groups.entry(name).or_default().push(entry);
        }
    }
    // What is embedded comes last, and is the targets where a link may be the relation's own URL.
    for link in parts.body.links.drain(..).rev() {
        let Some(field) = names.get(&link.name).and_then(|name| form.field(name)) else { continue };
        if field.relation().is_some()
            && (!field.is_multiple() || matches!(link.value, Value::Array(_)))
        {
            groups.entry(field.name().to_string()).or_insert_with(|| vec![link]);
        }
    }
    let mut bindings = Bindings::new();
    for (name, entries) in groups {
        let pointer = entries.first().map(|entry| entry.pointer.clone()).unwrap_or_default();
        let is_whole =
            !parts.body.is_form && matches!(&entries[..], [only] if only.target_types.is_none());
        let field = form.field(&name);
        let slot =
            slot(entries.into_iter().map(|entry| entry.value).collect(), field, parts.body.is_form);
        let slot = match (slot, field) {
            (Slot::Value(value), Some(field)) => {
                Slot::Value(each(value, |item| convert(item, field, is_opaque)))
            }
            (slot, _) => slot,
        };
        bindings.insert(name, Bound { slot, pointer, is_whole });
    }
    if is_opaque {
        form.fields().for_each(|field| spell_out(&mut bindings, field, is_partial));
    }
    for (name, file) in parts.files.drain(..) {
        let pointer = pointer_step(&name);
        let Some(name) = declared(name) else { continue };
        match bindings.get_mut(&name) {
            Some(Bound { slot: Slot::Files(files), .. }) => files.push(file),
            _ => {
                drop(bindings.insert(
                    name,
                    Bound { slot: Slot::Files(vec![file]), pointer, is_whole: false },
                ))
            }
        }
    }
    bindings
}

/// Says in values what a plain struct's types would make of an empty or missing input.
fn spell_out(bindings: &mut Bindings, field: &Field, is_partial: bool) {
    let name = field.name().as_str();
    match bindings.get_mut(name).map(|bound| &mut bound.slot) {
        Some(Slot::Value(value)) if field.is_multiple() && !value.is_null() => {
            *value = value.as_list().to_vec().into()
        }
        Some(Slot::Value(_) | Slot::Files(_)) => {}
        _ if declaration(field).is_nullable || field.is_required() => {}
        None if is_partial => {}
        _ if field.is_multiple() || field.kind() == InputKind::Checkbox => {
            let empty = if field.is_multiple() { Value::Array(Vec::new()) } else { false.into() };
            bindings.insert(
                name.to_owned(),
                Bound { slot: Slot::Value(empty), pointer: pointer_step(name), is_whole: false },
            );
        }
        _ => _ = bindings.shift_remove(name),
    }
}

/// Every spelling leads to the form's field, so that none gets past its constraints.
pub(crate) fn spellings(
    form: &Form,
    own_fields: &[&str],
    context: &Context<'_>,
) -> HashMap<String, String> {
    let own = own_fields.iter().map(|&name| (name, name));
    let of_form = form.fields().flat_map(|field| {
        declaration(field)
            .aliases
            .iter()
            .copied()
            .chain([field.name().as_str()])
            .map(|name| (name, field.name().as_str()))
    });
    let stems: Vec<(String, &str)> = form
        .fields()
        .filter_map(|field| Some((relation_stem(field)?, field.name().as_str())))
        .collect();
    let all: Vec<(&str, &str)> =
        stems.iter().map(|(stem, name)| (stem.as_str(), *name)).chain(own).chain(of_form).collect();
    let as_declared = all.iter().map(|&(name, declared)| (name.to_owned(), declared.to_owned()));
    let as_published = all.iter().map(|&(name, declared)| {
        let is_relation = form.field(declared).is_some_and(|field| field.relation().is_some());
        (public_name(name, is_relation, context).to_string(), declared.to_owned())
    });
    as_declared.chain(as_published).collect()
}

fn slot(mut values: Vec<Value<'static>>, field: Option<&Field>, is_form: bool) -> Slot {
    // Clients that hold every value as a string send an empty one for no number, date or choice.
    let is_never_empty = field.is_some_and(|field| {
        field.choices().is_some()
            || field.relation().is_some()
            || !crate::constraints::is_text(field.kind())
    });
    if is_form || is_never_empty {
        values.retain(|value| value.as_str() != Some(""));
    }
    if field.is_some_and(|field| field.kind() == InputKind::Checkbox && !field.is_multiple()) {
        values.drain(..values.len().saturating_sub(1));
    }
    match values.len() {
        0 if field.is_some_and(Field::is_multiple) => Slot::Value(Value::Array(Vec::new())),
        0 => Slot::Blank,
        1 => Slot::Value(values.pop().into()),
        _ => Slot::Value(values.into()),
    }
}

fn each(
    value: Value<'static>,
    convert: impl Fn(Value<'static>) -> Value<'static>,
) -> Value<'static> {
    match value {
        Value::Array(items) => Value::Array(items.into_iter().map(convert).collect()),
        single => convert(single),
    }
}

/// A struct's own fields convert text as their types ask. serde hides the types of flattened
/// ones, so for an input that `is_opaque` the field's kind decides.
fn convert(value: Value<'static>, field: &Field, is_opaque: bool) -> Value<'static> {
    let value = match field.relation() {
        Some(target) => identity::id_from_url(value, target),
        None => value,
    };
    if let Some(choice) =
        field.choices().and_then(|choices| choices.iter().find(|choice| choice.matches(&value)))
    {
        return if is_opaque { choice.value().clone() } else { value };
    }
    let converted = match (value.as_str().filter(|_| is_opaque), field.kind()) {
        (Some(text), InputKind::Checkbox) => parse_bool(text).map(Value::from),
        (Some(text), kind) if kind.is_numeric() => Number::parse(text.trim()).map(Value::from),
        _ => None,
    };
    converted.unwrap_or(value)
}
