//! `errors` as a problem.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{Kept, Node, pointer_key};
use relmap_core::{Problem, Source, Violation};

use super::links;

/// The first error gives the problem. If there are several, or it has a source, each is a violation.
pub(crate) fn read(errors: Node<'_>) -> Problem {
    let mut objects = errors.items().filter_map(Node::object).peekable();
    let Some(&first) = objects.peek() else { return Problem::new(500) };
    let mut problem = first.members_of("meta").fold(
        Problem::new(
            first.get("status").and_then(|status| status.to_text().parse().ok()).unwrap_or(500),
        ),
        plain::read_problem_member,
    );
    problem = plain::with_error_links(problem, links::read(first).collect::<Vec<_>>().iter());
    problem = apply(problem, first.get("id").map(Node::to_text), Problem::with_id);
    problem = apply(problem, first.text("title"), Problem::with_title);
    if errors.items().count() == 1 && first.get("source").is_none() {
        problem = apply(problem, first.get("code").map(Node::to_text), Problem::with_code);
        return apply(problem, first.text("detail"), Problem::with_message);
    }
    objects.map(read_violation).fold(problem, Problem::with_violation)
}

/// A problem has one status, title and so on, so it lacks those in which a later error differs.
pub(super) fn note_unknown(kept: &mut Kept, errors: Node<'_>) {
    let Some(first) = errors.items().next() else { return };
    for (index, error) in errors.indexed_items().skip(1) {
        for key in ["status", "title", "id", "links", "meta"] {
            if let Some(own) = error.get(key)
                && !first.get(key).is_some_and(|first| first.is_same_as(own))
            {
                kept.unknown(&["errors", &index.to_string(), key], own.to_value());
            }
        }
    }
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
        apply(violation, error.get("code").map(Node::to_text), Violation::with_code),
        text("pointer"),
        Violation::with_pointer,
    )
}
