use crate::model::{Href, Problem, Source, Violation};
use crate::text::pointer_step;
use crate::value::{Map, Value};

/// A problem's violations in the shape of RFC 9457's example, if it has any: `detail`, and a
/// `pointer` in URI fragment form, with `code` and `field`, `parameter` or `header`.
pub fn violations_value(problem: &Problem) -> Option<Value<'_>> {
    let list: Vec<Value<'_>> = problem.violations().map(violation_value).collect();
    (!list.is_empty()).then_some(Value::Array(list))
}

fn violation_value(violation: &Violation) -> Value<'_> {
    let mut members = Map::new();
    members.insert("detail", violation.message());
    if let Some(code) = violation.code() {
        members.insert("code", code);
    }
    if let Some(pointer) = pointer(violation) {
        let fragment = Href::url(format!("#{}", pointer.replace('%', "%25")));
        members.insert("pointer", fragment.as_str().to_owned());
    }
    match violation.source() {
        Source::Field(name) | Source::Relation(name) => members.insert("field", name.as_str()),
        Source::Parameter(name) => members.insert("parameter", name.as_str()),
        Source::Header(name) => members.insert("header", name.as_str()),
        Source::Request => None,
    };
    members.into()
}

/// Without one of its own, a violation points at where its field would be in a flat body.
fn pointer(violation: &Violation) -> Option<String> {
    match (violation.pointer(), violation.source()) {
        (Some(pointer), _) => Some(pointer.to_owned()),
        (None, Source::Field(name) | Source::Relation(name)) => Some(pointer_step(name)),
        (None, _) => None,
    }
}
