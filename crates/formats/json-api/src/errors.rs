//! A problem as `errors`, and back.

use std::collections::HashSet;

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{JsonWriter, Node, WriteContext, pointer_key};
use relmap_core::{Link, Problem, Rel, Source, Violation};

use crate::{body, links, names};

/// Writes an error object for each violation, or else one. A riding problem is given no `status`.
pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    problem: &Problem,
    status: Option<u16>,
    context: &WriteContext<'_>,
) {
    json.key("errors").array(|json| {
        let mut seen = HashSet::new();
        let distinct = problem
            .violations()
            .filter(|each| seen.insert((each.message(), each.code(), source(each))));
        let violations: Vec<Option<&Violation>> = distinct.map(Some).collect();
        for violation in if violations.is_empty() { &[None] } else { violations.as_slice() } {
            json.object(|json| error_object(json, problem, *violation, status, context));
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
    json.member(
        "detail",
        violation.map(|violation| violation.message().to_owned()).or_else(|| problem.detail()),
    );
    if let Some((key, place)) = violation.and_then(source) {
        json.key("source").object(|json| json.member(key, place));
    }
    let type_link = problem.type_uri().map(|uri| Link::new(Rel::TYPE, uri));
    let (named, others) = links::split(type_link.iter().chain(problem.links()), &["about", "type"]);
    links::write_named(json, &named);
    json.optional_object("meta", |json| {
        if let Some(violation) = violation {
            json.member("code", violation.code().and(problem.code()));
            json.optional_array("messages", |json| {
                problem.messages().for_each(|message| json.string(message))
            });
        }
        json.member("developer_message", problem.developer_message());
        json.member("time", problem.time());
        json.optional_array("links", |json| {
            others.iter().for_each(|link| plain::write_link(json, link, context))
        });
        // An error must not fail over a name, so one that is not valid here is left out.
        problem
            .attributes()
            .filter(|(name, _)| names::is_valid(name))
            .for_each(|(name, value)| json.name_key(name).value(value));
    });
}

fn source(violation: &Violation) -> Option<(&'static str, String)> {
    match (violation.source(), violation.pointer()) {
        (Source::Parameter(name), _) => Some(("parameter", name.to_string())),
        (Source::Header(name), _) => Some(("header", name.to_string())),
        (_, Some(pointer)) => Some(("pointer", pointer.to_owned())),
        (Source::Field(name), None) => Some(("pointer", body::attribute_pointer(name))),
        (Source::Relation(name), None) => Some(("pointer", body::relationship_pointer(name))),
        _ => None,
    }
}

/// The first error gives the problem. If there are several, or it has a source, each is a violation.
pub(crate) fn read(errors: Node<'_>) -> Problem {
    let mut objects = errors.items().filter_map(Node::object).peekable();
    let Some(&first) = objects.peek() else { return Problem::new(500) };
    let mut problem = first
        .members_of("meta")
        .fold(Problem::new(first.integer("status").unwrap_or(500)), plain::read_problem_member);
    problem = plain::with_error_links(problem, links::read(first).collect::<Vec<_>>().iter());
    problem = apply(problem, first.get("id").map(|id| id.value().to_text()), Problem::with_id);
    problem = apply(problem, first.text("title"), Problem::with_title);
    if errors.items().count() == 1 && first.get("source").is_none() {
        problem = apply(problem, first.text("code"), Problem::with_code);
        return apply(problem, first.text("detail"), Problem::with_message);
    }
    for error in objects.clone() {
        let differs =
            |key: &&str| error.get(key).map(Node::value) != first.get(key).map(Node::value);
        let own = ["status", "title", "id", "links", "meta"]
            .into_iter()
            .filter(differs)
            .filter_map(|key| error.get(key));
        own.for_each(|member| member.warn("dropped, because the first error has another"));
    }
    objects.map(read_violation).fold(problem, Problem::with_violation)
}

fn read_violation(error: Node<'_>) -> Violation {
    let text = |key| error.get("source").and_then(|source| source.text(key));
    let field = text("pointer").and_then(|pointer| {
        let name = pointer_key(pointer).filter(|_| pointer != "/data")?.into();
        Some(if pointer.starts_with("/data/relationships/") {
            Source::Relation(name)
        } else {
            Source::Field(name)
        })
    });
    let source = field
        .or_else(|| Some(Source::Parameter(text("parameter")?.into())))
        .or_else(|| Some(Source::Header(text("header")?.into())));
    let violation = Violation::new(
        source.unwrap_or(Source::Request),
        error.text("detail").or(error.text("title")).unwrap_or_default(),
    );
    apply(
        apply(violation, error.text("code"), Violation::with_code),
        text("pointer"),
        Violation::with_pointer,
    )
}
