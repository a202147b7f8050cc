//! A form's fields as people are shown them.

use std::collections::HashMap;

use relmap::{Choice, Field, Form, InputKind};

const MOST_CHOICES: usize = 8;

pub(crate) struct Listed<'f> {
    pub(crate) field: &'f Field,
    /// Such as `[lt]`, for the optional field `filter[date][lt]` beside `filter[date]`.
    pub(crate) refinements: Vec<&'f str>,
}

/// Without hidden fields. A list's search has a field for each operator, which would fill the screen.
pub(crate) fn listed_fields(form: &Form) -> Vec<Listed<'_>> {
    let mut listed: Vec<Listed<'_>> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::new();
    for field in form.fields().filter(|field| field.kind() != InputKind::Hidden) {
        let name = field.name().as_str();
        let (stem, refinement) = name.split_at(name.rfind('[').unwrap_or(0));
        let is_unused = form.is_query() && !field.is_required() && field.value().is_none();
        match places.get(stem) {
            Some(&place) if is_unused => listed[place].refinements.push(refinement),
            _ => {
                places.insert(name, listed.len());
                listed.push(Listed { field, refinements: Vec::new() });
            }
        }
    }
    listed
}

/// What it takes, such as `number, required`.
pub(crate) fn describe_field(field: &Field) -> String {
    let kind = match field.choices() {
        Some(choices) if choices.len() > MOST_CHOICES => format!("one of {}", choices.len()),
        Some(choices) if !choices.is_empty() => {
            choices.iter().map(describe_choice).collect::<Vec<_>>().join(" | ")
        }
        _ => field.kind().as_str().to_owned(),
    };
    let flags = [
        (field.is_multiple(), ", several"),
        (field.is_required(), ", required"),
        (field.is_read_only(), ", read-only"),
    ];
    flags.into_iter().filter(|(is_set, _)| *is_set).fold(kind, |text, (_, flag)| text + flag)
}

/// An id says nothing without its label, and a word needs none.
pub(crate) fn describe_choice(choice: &Choice) -> String {
    let value = choice.value().to_text();
    match choice.label() {
        Some(label) if value.contains(|character: char| character.is_ascii_digit()) => {
            format!("{value} {label}")
        }
        _ => value.into(),
    }
}
