//! Reading the list that [`violations_value`](crate::model::violations_value) gives.

use percent_encoding::percent_decode_str;

use crate::base::apply;
use crate::model::{Problem, Source, Violation};
use crate::read::Node;
use crate::text::{Name, pointer_key};

/// Adds the violations in `list` to `problem`.
pub(super) fn read_violations(problem: Problem, list: Node<'_>) -> Problem {
    list.items().filter_map(read_violation).fold(problem, Problem::with_violation)
}

fn read_violation(node: Node<'_>) -> Option<Violation> {
    let message = node.required("detail")?.as_str()?;
    let pointer = node.text("pointer").map(|pointer| match pointer.strip_prefix('#') {
        Some(fragment) => percent_decode_str(fragment).decode_utf8_lossy(),
        None => pointer.into(),
    });
    let named = |key, source: fn(Name) -> Source| node.text(key).map(|name| source(name.into()));
    let source = named("field", Source::Field)
        .or_else(|| named("parameter", Source::Parameter))
        .or_else(|| named("header", Source::Header))
        .or_else(|| {
            pointer.as_deref().and_then(pointer_key).map(|name| Source::Field(name.into()))
        });
    let violation = Violation::new(source.unwrap_or(Source::Request), message);
    Some(apply(
        apply(violation, node.text("code"), Violation::with_code),
        pointer,
        Violation::with_pointer,
    ))
}
