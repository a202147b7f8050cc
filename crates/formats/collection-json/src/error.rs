//! A problem as `error` and `errors`, and back.

use std::convert::Infallible;

use relmap_core::format::plain::apply;
use relmap_core::format::{JsonWriter, Node, for_each_group};
use relmap_core::{Problem, Source, Violation};

use crate::{Extension, Extensions};

impl Extensions {
    pub(crate) fn error(self, json: &mut JsonWriter<'_>, problem: &Problem) {
        let is_by_field = |violation: &&Violation| {
            self.has(Extension::Errors) && violation.source().name().is_some()
        };
        let others = problem
            .violations()
            .filter(|violation| !is_by_field(violation))
            .map(Violation::to_string);
        let messages: Vec<String> = problem.detail().into_iter().chain(others).collect();
        error_object(
            json.key("error"),
            problem.title(),
            problem.code().or(problem.id()),
            &messages.join(" "),
        );
        json.optional_object("errors", |json| {
            let name =
                |violation| Violation::source(violation).name().map_or("", |name| name.as_str());
            let Ok(()) = for_each_group(
                problem.violations().filter(is_by_field),
                name,
                |name, violations| {
                    json.key(name).array(|json| {
                        violations.iter().for_each(|each| {
                            error_object(json, problem.title(), each.code(), each.message())
                        })
                    });
                    Ok::<_, Infallible>(())
                },
            );
        });
    }
}

fn error_object(json: &mut JsonWriter<'_>, title: &str, code: Option<&str>, message: &str) {
    json.object(|json| {
        json.member("title", title);
        json.member("code", code);
        json.member("message", Some(message).filter(|message| !message.is_empty()));
    });
}

/// The format has no status, so it is 500 unless the code is one.
pub(crate) fn read(collection: Node<'_>) -> Option<Problem> {
    let error = collection.get("error").and_then(Node::object);
    if error.is_none() && collection.get("errors").is_none() {
        return None;
    }
    let text = |key| error.and_then(|error| error.get(key)).map(|node| node.value().to_text());
    let mut problem = Problem::new(text("code").and_then(|code| code.parse().ok()).unwrap_or(500));
    problem = apply(problem, text("title"), Problem::with_title);
    problem = apply(problem, text("code"), Problem::with_code);
    problem = apply(problem, text("message"), Problem::with_message);
    for (name, errors) in collection.members_of("errors") {
        for error in errors.items().filter_map(Node::object) {
            let violation = Violation::new(
                Source::Field(name.into()),
                error.text("message").or(error.text("title")).unwrap_or_default(),
            );
            problem =
                problem.with_violation(apply(violation, error.text("code"), Violation::with_code));
        }
    }
    Some(problem)
}
