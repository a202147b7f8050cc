//! An entity of class `error` as a problem.

use relmap_core::format::{Node, plain};
use relmap_core::{Problem, Resource};

use crate::error::RENAMED;

/// `entity` is what was read from `node`.
pub(crate) fn read(node: Node<'_>, entity: &Resource<'_>) -> Problem {
    let properties = node.members_of("properties").map(|(key, value)| {
        // Other servers put a code of their own where we put the status.
        let is_own_code = key == "code" && value.if_str().is_some();
        let ours = RENAMED.iter().find(|(_, theirs)| key == *theirs && !is_own_code);
        (ours.map_or(key, |(ours, _)| ours), value)
    });
    plain::apply(
        plain::read_error_resource(properties, entity.links()),
        entity.forms().next().cloned(),
        Problem::with_form,
    )
}
