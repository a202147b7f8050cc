//! `@error` as a problem.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Problem, Resource};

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
