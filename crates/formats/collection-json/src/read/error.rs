//! `error` and `errors` as a problem.

use relmap_core::format::Node;
use relmap_core::format::plain::apply;
use relmap_core::{Problem, Source, Violation};

/// The format has no status, so it is 500 unless the code is one.
pub(crate) fn read(collection: Node<'_>) -> Option<Problem> {
    let error = collection.get("error").and_then(Node::object);
    if error.is_none() && collection.get("errors").is_none() {
        return None;
    }
    let text = |key| error.and_then(|error| error.get(key)).map(Node::to_text);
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
            problem = problem.with_violation(apply(
                violation,
                error.get("code").map(Node::to_text),
                Violation::with_code,
            ));
        }
    }
    Some(problem)
}
