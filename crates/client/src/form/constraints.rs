//! The check before sending. It refuses only what the server surely would, and leaves the rest,
//! such as steps and dates, to the server.

use std::collections::{HashMap, HashSet};

use regex::Regex;
use relmap_core::format::plain::anchored;
use relmap_core::format::reserved::VARIANT;
use relmap_core::{Field, InputKind, Method, Number, Value, Violation};

use super::body::Style;
use super::{File, FilledForm, path};
use crate::error::listed;

/// Has the codes and words of relmap's own server.
struct Fault {
    code: &'static str,
    message: String,
}

fn fault(code: &'static str, message: impl Into<String>) -> Option<Fault> {
    Some(Fault { code, message: message.into() })
}

pub(super) fn violations(filled: &FilledForm) -> Vec<Violation> {
    let FilledForm { fields, values, files, .. } = filled;
    let mut faults: Vec<(&str, Option<Fault>)> = Vec::new();
    let names = values.replaced.iter().chain(files.iter().map(|(name, _)| name));
    faults.extend(names.map(|name| (name.as_str(), unknown_name(name, filled))));
    let mut patterns = Patterns::default();
    for entry in values.entries.iter().filter(|entry| !entry.is_published) {
        if let Some(field) = fields.get(&entry.name) {
            faults.push((&entry.name, value_fault(field, &entry.value, &mut patterns)));
        }
    }
    for (name, file) in files {
        faults.push((name, fields.get(name).and_then(|field| file_fault(field, file))));
    }
    faults
        .extend(unfilled(filled).map(|name| (name, fault("required", "This field is required."))));
    let violation = |(name, fault): (&str, Option<Fault>)| {
        fault.map(|fault| Violation::field(name, fault.message).with_code(fault.code))
    };
    faults.into_iter().filter_map(violation).collect()
}

fn unknown_name(name: &str, filled: &FilledForm) -> Option<Fault> {
    let fields = &filled.fields;
    let is_inside = filled.style == Style::Nested && fields.is_inside_field(name);
    if fields.takes_any_name() || fields.get(name).is_some() || fields.is_group(name) || is_inside {
        return None;
    }
    let known = listed(fields.form().fields().map(|field| field.name().as_str()));
    fault("unknown", format!("There is no such field. The form has: {known}."))
}

/// The required fields that have no value. A PATCH may leave one out, but not empty it.
fn unfilled(filled: &FilledForm) -> impl Iterator<Item = &str> {
    let form = filled.form();
    let given: HashMap<&str, &Value<'_>> =
        filled.values.entries.iter().map(|entry| (entry.name.as_str(), &entry.value)).collect();
    let uploads: HashSet<&str> = filled.files.iter().map(|(name, _)| name.as_str()).collect();
    let may_leave_out = *form.method() == Method::PATCH || filled.raw_body.is_some();
    let is_unfilled = move |field: &&Field| match given.get(field.name().as_str()) {
        // Mason's schemas only require a member to be there.
        Some(value) => is_empty(value) && filled.style != Style::Nested,
        None => {
            !may_leave_out
                && !uploads.contains(field.name().as_str())
                && !is_decided_elsewhere(field.name(), filled)
        }
    };
    let required = form.fields().filter(|field| field.is_required());
    required.filter(is_unfilled).map(|field| field.name().as_str())
}

/// Whether values inside the field, or a whole value around it, may stand for it. A row that was
/// published need not be there once its list is replaced.
fn is_decided_elsewhere(name: &str, filled: &FilledForm) -> bool {
    let values = &filled.values;
    let is_around = |outer: &String| {
        path::within(name, outer).is_some_and(|rest| {
            rest.contains('[') || rest.ends_with(VARIANT) || values.get(outer).is_some()
        })
    };
    let is_inside = |inner: &str| path::within(inner, name).is_some();
    values.replaced.iter().any(|set| is_around(set) || is_inside(set))
        || filled.fields.is_group(name) && values.entries.iter().any(|entry| is_inside(&entry.name))
}

fn is_empty(value: &Value<'_>) -> bool {
    value.as_list().is_empty() || value.as_str() == Some("")
}

fn value_fault(field: &Field, value: &Value<'_>, patterns: &mut Patterns) -> Option<Fault> {
    let published = field.value().map(Value::to_text).unwrap_or_default();
    if field.is_read_only() && value.to_text() != published {
        return fault("read_only", "This value cannot be changed.");
    }
    if field.kind() == InputKind::File && !value.is_null() {
        return fault("type", "This field takes a file.");
    }
    let items = value.as_list();
    if field.is_multiple() && !value.is_null() {
        match (field.min_items(), field.max_items()) {
            (Some(min), _) if items.len() < min => {
                return fault("min_items", format!("Give at least {min}."));
            }
            (_, Some(max)) if items.len() > max => {
                return fault("max_items", format!("Give at most {max}."));
            }
            _ => {}
        }
    }
    let is_plain =
        |item: &&Value<'_>| !is_empty(item) && !matches!(item, Value::Object(_) | Value::Array(_));
    items.iter().filter(is_plain).find_map(|item| item_fault(field, item, patterns))
}

fn item_fault(field: &Field, item: &Value<'_>, patterns: &mut Patterns) -> Option<Fault> {
    let text = item.to_text();
    if let Some(choices) = field.choices().filter(|choices| !choices.is_empty()) {
        // A relation takes its target's URL in place of the id that is listed.
        let is_url = ["/", "http://", "https://"].iter().any(|start| text.starts_with(start));
        if is_url || choices.iter().any(|choice| choice.matches(item)) {
            return None;
        }
        let known = listed(choices.iter().map(|choice| choice.value().to_text()));
        return fault("choice", format!("Choose one of: {known}."));
    }
    let length = text.chars().count();
    if let Some(min) = field.min_length().filter(|min| length < *min) {
        return fault("min_length", format!("Use at least {min} characters."));
    }
    if let Some(max) = field.max_length().filter(|max| length > *max) {
        return fault("max_length", format!("Use at most {max} characters."));
    }
    if let Some(pattern) = field.pattern().filter(|pattern| patterns.refuses(pattern, &text)) {
        return fault("pattern", format!("Match the pattern {pattern}."));
    }
    range_fault(field, &text)
}

fn range_fault(field: &Field, text: &str) -> Option<Fault> {
    let number = Number::parse(text.trim())?.to_f64();
    let bound = |value: Option<&Value<'_>>| Number::parse(&value?.to_text());
    if let Some(min) = bound(field.min()).filter(|min| number < min.to_f64()) {
        return fault("min", format!("Enter {min} or more."));
    }
    let max = bound(field.max()).filter(|max| number > max.to_f64())?;
    fault("max", format!("Enter {max} or less."))
}

fn file_fault(field: &Field, file: &File) -> Option<Fault> {
    if field.kind() != InputKind::File {
        return fault("type", "This field takes no file.");
    }
    let accept = field.accept()?;
    let media_type = file.media_type.split(';').next()?.trim().to_ascii_lowercase();
    let fits = |kind: &str| match kind.strip_suffix('*') {
        _ if kind.starts_with('.') => file.name.to_ascii_lowercase().ends_with(kind),
        Some(prefix) => prefix == "*/" || media_type.starts_with(prefix),
        None => media_type == kind,
    };
    if accept.to_ascii_lowercase().split(',').map(str::trim).any(fits) {
        return None;
    }
    fault("accept", format!("Choose a file of the type {accept}."))
}

/// Each is compiled once. One that is too large, or in another dialect, is left to the server.
#[derive(Default)]
struct Patterns(HashMap<String, Option<Regex>>);

impl Patterns {
    fn refuses(&mut self, pattern: &str, text: &str) -> bool {
        // Outside ASCII, dialects disagree on what `\W` and its like mean.
        if !text.is_ascii() && pattern.contains('\\') {
            return false;
        }
        let compiled = self.0.entry(pattern.into());
        let compiled = compiled.or_insert_with(|| Regex::new(&anchored(pattern)).ok());
        compiled.as_ref().is_some_and(|regex| !regex.is_match(text))
    }
}
