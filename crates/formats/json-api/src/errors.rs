//! A problem as `errors`.

use std::collections::HashSet;

use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Link, Problem, Rel, Source, Violation};

use crate::{links, names, pointers};

/// Writes an error object for each violation, or else one. A riding problem is given no `status`.
pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    problem: &Problem,
    status: Option<u16>,
    context: &WriteContext<'_>,
) {
    json.key("errors").array(|json| {
        if problem.violations().len() == 0 {
            json.object(|json| error_object(json, problem, None, status, context));
        }
        let mut seen = HashSet::new();
        for violation in problem.violations() {
            let is_new = seen.insert((violation.message(), violation.code(), source(violation)));
            if is_new {
                json.object(|json| error_object(json, problem, Some(violation), status, context));
            }
        }
    });
}

fn error_object(
    json: &mut JsonWriter<'_>,
    problem: &Problem,
    violation: Option<&Violation>,
    status: Option<u16>,
    context: &WriteContext<'_>,
) {
    json.member("id", problem.id());
    json.member("status", status.map(|status| status.to_string()));
    json.member("code", violation.and_then(Violation::code).or(problem.code()));
    json.member("title", problem.title());
    match violation {
        Some(violation) => json.member("detail", violation.message()),
        None => json.member("detail", problem.detail()),
    }
    if let Some(source) = violation.and_then(source) {
        json.key("source").object(|json| json.member(source.key, source.value));
    }
    let type_link = problem.type_uri().map(|uri| Link::new(Rel::TYPE, uri));
    let all_links = type_link.iter().chain(problem.links());
    let other_links = links::write_named(json, all_links, &["about", "type"]);
    json.optional_object("meta", |json| meta(json, problem, violation, &other_links, context));
}

fn meta(
    json: &mut JsonWriter<'_>,
    problem: &Problem,
    violation: Option<&Violation>,
    links: &[&Link],
    context: &WriteContext<'_>,
) {
    // A violation's code and message have taken the places of the problem's.
    if let Some(violation) = violation {
        if violation.code().is_some() {
            json.member("code", problem.code());
        }
        json.optional_array("messages", |json| {
            for message in problem.messages() {
                json.string(message);
            }
        });
    }
    json.member("developer_message", problem.developer_message());
    json.member("time", problem.time());
    json.optional_array("links", |json| {
        for link in links {
            plain::write_link(json, link, context);
        }
    });
    for (name, value) in problem.attributes() {
        // An error must not fail over a name, so one that is not valid here is left out.
        if names::is_valid(name) {
            json.name_key(name).value(value);
        }
    }
}

/// The one member of an error's `source`.
#[derive(PartialEq, Eq, Hash)]
struct SourceMember {
    key: &'static str,
    value: String,
}

fn source(violation: &Violation) -> Option<SourceMember> {
    match violation.source() {
        Source::Parameter(name) => Some(SourceMember { key: "parameter", value: name.to_string() }),
        Source::Header(name) => Some(SourceMember { key: "header", value: name.to_string() }),
        _ => Some(SourceMember { key: "pointer", value: pointer(violation)? }),
    }
}

fn pointer(violation: &Violation) -> Option<String> {
    if let Some(pointer) = violation.pointer() {
        return Some(pointer.to_owned());
    }
    match violation.source() {
        Source::Field(name) => Some(pointers::attribute_pointer(name)),
        Source::Relation(name) => Some(pointers::relationship_pointer(name)),
        _ => None,
    }
}
