//! A problem as `@error`, and back.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::{JsonWriter, Node, WriteContext};
use relmap_core::{Error, Problem, Resource};

use crate::controls;

/// A riding problem is given no `status`.
pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    problem: &Problem,
    status: Option<u16>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.key("@error").object(|json| {
        json.member("@id", problem.id());
        json.member("@message", problem.title());
        json.member("@code", problem.code());
        json.optional_array("@messages", |json| {
            problem.messages().for_each(|message| json.string(message));
            problem.violations().for_each(|violation| json.string(&violation.to_string()));
        });
        json.member("@details", problem.developer_message());
        json.member("@httpStatusCode", status);
        json.member("@time", problem.time());
        problem.attributes().for_each(|(name, value)| json.name_key(name).value(value));
        controls::write(json, &problem.to_resource()?, context)
    })
}

/// `controls` has the links and forms that were read from `node`.
pub(crate) fn read(node: Node<'_>, controls: &Resource<'_>) -> Problem {
    let own = node.members().filter(|(key, _)| !key.starts_with('@'));
    let mut problem = plain::read_error_resource(own, controls.links());
    problem = apply(problem, node.integer("@httpStatusCode"), Problem::with_status);
    problem = apply(problem, node.text("@id"), Problem::with_id);
    problem = apply(problem, node.text("@message"), Problem::with_title);
    problem = apply(problem, node.text("@code"), Problem::with_code);
    problem = apply(problem, node.text("@details"), Problem::with_developer_message);
    problem = apply(problem, node.text("@time"), Problem::with_time);
    problem =
        node.items_of("@messages").filter_map(Node::as_str).fold(problem, Problem::with_message);
    apply(problem, controls.forms().next().cloned(), Problem::with_form)
}
