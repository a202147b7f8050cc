//! Forms, with their `_fields`, `_rules` and `_errors`.

use std::collections::{HashMap, HashSet};

use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Error, Field, Form, InputKind, Problem, Resource, Value};

use crate::FAMILY;

/// The code of each violation, by its message, which is all that a field knows of it.
type Codes<'p> = HashMap<&'p str, &'p str>;

pub(super) fn write_all(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    problem: Option<&Problem>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.forms().len() == 0 {
        return Ok(());
    }
    let violations = problem.into_iter().flat_map(Problem::violations);
    let codes: Codes<'_> =
        violations.filter_map(|each| Some((each.message(), each.code()?))).collect();
    json.key("_forms").object(|json| {
        resource.forms().try_for_each(|form| {
            plain::write_kept(json.key(form.name()), form.kept(), FAMILY, context, |json| {
                json.object(|json| write_form(json, &plain::query_form(form), &codes));
                Ok(())
            })
        })
    })
}

fn write_form(json: &mut JsonWriter<'_>, form: &Form, codes: &Codes<'_>) {
    json.member("name", form.name());
    json.member("title", form.title());
    json.member("method", form.method().as_str());
    json.member("enctype", form.media_type());
    json.key("action").href(form.action());
    json.optional_object("_fields", |json| {
        for field in form.fields().map(plain::as_text_field) {
            json.name_key(field.name()).object(|json| {
                write_field(json, &field);
                json.optional_object("_rules", |json| write_rules(json, &field));
                json.optional_object("_errors", |json| write_errors(json, &field, codes));
            });
        }
    });
}

fn write_field(json: &mut JsonWriter<'_>, field: &Field) {
    json.key("name").name(field.name());
    json.member("type", field.kind().as_str());
    json.member("label", field.label());
    json.member("placeholder", field.placeholder());
    if field.kind() == InputKind::Checkbox && field.choices().is_none() {
        // As in HTML, a box's value is what it sends when it is ticked.
        json.member("value", true);
        json.flag("checked", field.is_checked());
    } else {
        json.member("value", field.value());
    }
    json.flag("readonly", field.is_read_only());
    json.flag("required", field.is_required());
    json.flag("multiple", field.is_multiple());
    json.member("accept", field.accept());
}

/// Each is named as the violation that breaks it, and so as its entry in `_errors`.
fn write_rules(json: &mut JsonWriter<'_>, field: &Field) {
    if let Some(pattern) = field.pattern() {
        write_rule(json, "pattern", &format!("Must match {pattern}."), |json| {
            json.member("pattern", plain::anchored(pattern))
        });
    }
    let bounds: [(&str, &str, Value<'_>); 7] = [
        ("min", "The least value", field.min().into()),
        ("max", "The greatest value", field.max().into()),
        ("step", "The step between values", field.step().into()),
        ("min_length", "The least number of characters", field.min_length().into()),
        ("max_length", "The greatest number of characters", field.max_length().into()),
        ("min_items", "The least number of items", field.min_items().into()),
        ("max_items", "The greatest number of items", field.max_items().into()),
    ];
    for (name, subject, bound) in bounds.iter().filter(|(.., bound)| !bound.is_null()) {
        write_rule(json, name, &format!("{subject} is {}.", bound.to_text()), |json| {
            json.member("value", bound)
        });
    }
    if let Some(choices) = field.choices() {
        write_rule(json, "choice", "Must be among the options.", |json| {
            json.key("options").array(|json| {
                for choice in choices {
                    json.object(|json| {
                        json.key("value").value(choice.value());
                        json.member("label", choice.label());
                    });
                }
            });
        });
    }
}

fn write_rule(
    json: &mut JsonWriter<'_>,
    name: &str,
    description: &str,
    terms: impl FnOnce(&mut JsonWriter<'_>),
) {
    json.key(name).object(|json| {
        json.member("name", name);
        json.member("description", description);
        terms(json);
    });
}

fn write_errors(json: &mut JsonWriter<'_>, field: &Field, codes: &Codes<'_>) {
    let mut keys = HashSet::new();
    for message in field.errors() {
        let rule = codes.get(message).copied().unwrap_or("invalid");
        let mut key = rule.to_owned();
        while !keys.insert(key.clone()) {
            key = format!("{key}-{}", keys.len() + 1);
        }
        json.key(&key).object(|json| {
            json.member("name", rule);
            json.member("message", message);
        });
    }
}
