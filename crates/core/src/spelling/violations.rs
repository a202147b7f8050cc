//! Reading the list that [`violations_value`](crate::model::violations_value) gives, and what
//! other servers send in its place.

use percent_encoding::percent_decode_str;

use super::is_short;
use crate::base::apply;
use crate::model::{Problem, Source, Violation};
use crate::read::Node;
use crate::text::{Name, pointer_key};

fn first_text<'n>(node: Node<'n>, keys: &[&str]) -> Option<&'n str> {
    keys.iter().find_map(|key| node.get(key)?.if_str())
}

fn message(violation: Node<'_>) -> Option<&str> {
    first_text(violation, &["detail", "message", "msg", "reason"])
}

pub(super) fn is_violation_list(node: Node<'_>) -> bool {
    node.is_array() && node.items().all(|item| message(item).is_some())
}

/// Whether it has a message or a list of them for each field's name.
pub(super) fn is_message_map(node: Node<'_>) -> bool {
    let is_text = |list: Node<'_>| list.items().all(|message| message.if_str().is_some());
    node.is_object() && node.members().all(|(_, list)| is_text(list))
}

pub(super) fn read_message_map(mut problem: Problem, map: Node<'_>) -> Problem {
    for (name, list) in map.members().filter(|(name, list)| is_short(name, *list)) {
        let source = if name.is_empty() { Source::Request } else { Source::Field(name.into()) };
        for message in list.items().filter_map(Node::if_str) {
            problem = problem.with_violation(Violation::new(source.clone(), message));
        }
    }
    problem
}

/// Adds the violations in `list` to `problem`.
pub(super) fn read_violations(problem: Problem, list: Node<'_>) -> Problem {
    list.items().filter_map(read_violation).fold(problem, Problem::with_violation)
}

/// Reads a `loc` such as `["body", "lines", 0, "quantity"]`.
fn located(violation: Node<'_>) -> Option<Source> {
    let mut steps = violation.items_of("loc");
    let source = match steps.next()?.if_str()? {
        "body" => Source::Field,
        "header" => Source::Header,
        _ => Source::Parameter,
    };
    let mut name = steps.next()?.to_text().into_owned();
    for step in steps {
        match step.if_str() {
            Some(key) => name.push_str(&format!(".{key}")),
            None => name.push_str(&format!("[{}]", step.to_text())),
        }
    }
    Some(source(name.into()))
}

fn read_violation(node: Node<'_>) -> Option<Violation> {
    let message = message(node)?;
    let pointer = node.text("pointer").map(|pointer| match pointer.strip_prefix('#') {
        Some(fragment) => percent_decode_str(fragment).decode_utf8_lossy(),
        None => pointer.into(),
    });
    let named = |key, source: fn(Name) -> Source| node.text(key).map(|name| source(name.into()));
    let source = first_text(node, &["field", "name", "propertyPath"])
        .map(|name| Source::Field(name.into()))
        .or_else(|| located(node))
        .or_else(|| named("parameter", Source::Parameter))
        .or_else(|| named("header", Source::Header))
        .or_else(|| {
            pointer.as_deref().and_then(pointer_key).map(|name| Source::Field(name.into()))
        });
    let violation = Violation::new(source.unwrap_or(Source::Request), message);
    Some(apply(
        apply(violation, node.get("code").map(Node::to_text), Violation::with_code),
        pointer,
        Violation::with_pointer,
    ))
}
