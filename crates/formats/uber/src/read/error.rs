//! `error` as a problem.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{Node, ReadContext};
use relmap_core::{Error, Map, Problem, Value};

use super::element::Element;
use super::resource::Parts;

pub(super) fn read(node: Node<'_>, context: &ReadContext<'_>) -> Result<Problem, Error> {
    let elements: Vec<_> =
        node.object().map(Element).into_iter().flat_map(Element::children).collect();
    let error = Parts::read(&elements, 0, context)?.draft.finish("error")?;
    // The specification's example has this member of RFC 9457.
    let detail = error.attribute("detail").and_then(Value::as_str);
    let members: Map<'_> = error
        .attributes()
        .filter(|each| each.name() != "detail" || detail.is_none())
        .map(|each| (each.name().as_str(), each.value()))
        .collect();
    // The shared reader of errors takes plain JSON, whose pointers would mean nothing in this document.
    let problem = ReadContext::new(context.limits())
        .json(&Value::Object(members).to_text(), |object| {
            Ok(plain::read_error_resource(object.members(), error.links()))
        })?;
    let problem = apply(problem, detail, Problem::with_message);
    Ok(apply(problem, error.forms().next().cloned(), Problem::with_form))
}
