//! Words for people, where the application gave none.

use std::borrow::Cow;

use relmap_core::format::MarkupWriter;
use relmap_core::{Attribute, Link, Relation, Resource, Value};

/// `unit_price` and `unitPrice` become "Unit price". `filter[name]` becomes "Filter name".
pub(crate) fn humanize(name: &str) -> String {
    let mut words = String::new();
    let mut previous = ' ';
    for character in name.chars() {
        if matches!(character, '_' | '-' | '[' | ']') {
            words.push(' ');
        } else if words.trim_start().is_empty() {
            words.extend(character.to_uppercase());
        } else if character.is_uppercase() && previous.is_lowercase() {
            words.push(' ');
            words.extend(character.to_lowercase());
        } else {
            words.push(character);
        }
        previous = character;
    }
    match words.trim() {
        "Id" => "ID".into(),
        "" => format!("“{name}”"),
        words => words.into(),
    }
}

pub(crate) fn label_or(label: Option<&str>, name: &str) -> String {
    match label {
        Some(label) if !label.trim().is_empty() => label.into(),
        _ => humanize(name),
    }
}

pub(crate) fn attribute_label(attribute: &Attribute<'_>) -> String {
    label_or(attribute.label(), attribute.name())
}

pub(crate) fn relation_label(relation: &Relation<'_>) -> String {
    label_or(relation.title(), relation.name())
}

pub(crate) fn link_label(link: &Link) -> String {
    label_or(link.title(), link.rel().local_name())
}

/// Writes what [`link_label`] gives.
pub(crate) fn write_link_label(html: &mut MarkupWriter<'_>, link: &Link) {
    match link.title().filter(|title| !title.trim().is_empty()) {
        Some(title) => _ = html.text(title),
        None => write_humanized(html, link.rel().local_name()),
    }
}

/// Most names are one lower-case word, which needs no new string.
fn write_humanized(html: &mut MarkupWriter<'_>, name: &str) {
    let is_word = name != "id" && name.bytes().all(|byte| byte.is_ascii_lowercase());
    match name.chars().next().filter(|_| is_word) {
        Some(first) => {
            html.raw(first.to_ascii_uppercase().encode_utf8(&mut [0; 4])).raw(&name[1..])
        }
        None => html.text(&humanize(name)),
    };
}

/// The title, or else an attribute that is usually one, or else the type and id.
pub(crate) fn title_of<'r>(resource: &'r Resource<'_>) -> Cow<'r, str> {
    if let Some(title) = given_title(resource) {
        return title.into();
    }
    Cow::Owned(match resource.id() {
        Some(id) if resource.is_reference() => format!("#{}", id.to_text()),
        Some(id) => format!("{} {}", humanize(resource.type_name()), id.to_text()),
        None => humanize(resource.type_name()),
    })
}

/// The first attribute whose value is what [`title_of`] gives.
pub(crate) fn attribute_with_title<'r>(resource: &'r Resource<'r>) -> Option<&'r Attribute<'r>> {
    let given = given_title(resource);
    let id = resource.id().filter(|_| given.is_none()).map(Value::to_text).unwrap_or_default();
    // A title that is made up ends with the id, so it seldom has to be made.
    let is_title = |text: &str| match given {
        Some(title) => text == title,
        None => text.len() > id.len() && text.ends_with(&*id) && text == title_of(resource),
    };
    resource.attributes().find(|attribute| attribute.value().as_str().is_some_and(is_title))
}

/// Writes what [`title_of`] gives.
pub(crate) fn write_title(html: &mut MarkupWriter<'_>, resource: &Resource<'_>) {
    match (given_title(resource), resource.id()) {
        (Some(title), _) => html.text(title),
        (None, Some(id)) if resource.is_reference() => html.raw("#").scalar(id),
        (None, Some(id)) => {
            write_humanized(html, resource.type_name());
            html.raw(" ").scalar(id)
        }
        (None, None) => html.text(&humanize(resource.type_name())),
    };
}

fn given_title<'r>(resource: &'r Resource<'_>) -> Option<&'r str> {
    let named = ["title", "name"].into_iter().filter_map(|name| resource.attribute(name)?.as_str());
    let mut candidates = resource.title().into_iter().chain(named);
    candidates.find(|title| !title.trim().is_empty())
}
