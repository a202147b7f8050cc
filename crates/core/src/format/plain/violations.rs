use percent_encoding::percent_decode_str;

use super::apply;
use crate::format::{Node, pointer_step};
use crate::{Href, Map, Problem, Source, Value, Violation};

/// A problem's violations in the shape of RFC 9457's example, if it has any: `detail`, and a
/// `pointer` in URI fragment form, with `code` and `field`, `parameter` or `header`.
pub fn violations_value(problem: &Problem) -> Option<Value<'_>> {
    let list: Vec<Value<'_>> = problem.violations().map(violation_value).collect();
    (!list.is_empty()).then_some(Value::Array(list))
}

fn violation_value(violation: &Violation) -> Value<'_> {
    let (key, own_pointer) = match violation.source() {
        Source::Field(name) | Source::Relation(name) => ("field", Some(pointer_step(name))),
        Source::Parameter(_) => ("parameter", None),
        Source::Header(_) | Source::Request => ("header", None),
    };
    let pointer = violation.pointer().or(own_pointer.as_deref());
    let fragment = pointer
        .map(|pointer| Href::url(format!("#{}", pointer.replace('%', "%25"))).as_str().to_owned());
    let members: [(&str, Value<'_>); 4] = [
        ("detail", violation.message().into()),
        ("code", violation.code().into()),
        ("pointer", fragment.into()),
        (key, violation.source().name().map(|name| name.as_str()).into()),
    ];
    members.into_iter().filter(|(_, value)| !value.is_null()).collect::<Map<'_>>().into()
}

/// Adds the violations in `list`, as [`violations_value`] gives them, to `problem`.
pub(super) fn read_violations(problem: Problem, list: Node<'_>) -> Problem {
    list.items().filter_map(read_violation).fold(problem, Problem::with_violation)
}

fn read_violation(node: Node<'_>) -> Option<Violation> {
    let message = node.required("detail")?.as_str()?;
    let pointer = node.text("pointer").map(|pointer| match pointer.strip_prefix('#') {
        Some(fragment) => percent_decode_str(fragment).decode_utf8_lossy(),
        None => pointer.into(),
    });
    let named =
        |key, source: fn(crate::Name) -> Source| node.text(key).map(|name| source(name.into()));
    let source = named("field", Source::Field)
        .or_else(|| named("parameter", Source::Parameter))
        .or_else(|| named("header", Source::Header))
        .or_else(|| {
            pointer
                .as_deref()
                .and_then(crate::format::pointer_key)
                .map(|name| Source::Field(name.into()))
        });
    let violation = Violation::new(source.unwrap_or(Source::Request), message);
    Some(apply(
        apply(violation, node.text("code"), Violation::with_code),
        pointer,
        Violation::with_pointer,
    ))
}
