//! `hydra:Error`, and API Platform's lists of violations.

use relmap_core::Problem;
use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};

use super::scope::Scope;
use super::{controls, values};
use crate::vocabulary::FORMS;

/// Those of a problem's members that have a meaning for relmap.
const KNOWN: [&str; 7] =
    ["id", "code", "time", "developer_message", "messages", "errors", "violations"];

pub(super) fn is_error<'n>(node: Node<'n>, scope: &Scope<'_, 'n>) -> bool {
    scope
        .classes(node)
        .filter_map(|class| scope.likely_hydra(class))
        .any(|class| matches!(class, "Error" | "ConstraintViolation" | "ConstraintViolationList"))
}

pub(super) fn read<'n>(node: Node<'n>, scope: &Scope<'_, 'n>) -> Problem {
    let mut problem = Problem::new(500);
    let (mut links, mut description) = (Vec::new(), None);
    for (key, member) in node.members().filter(|(key, _)| !key.starts_with('@')) {
        match (scope.hydra(key).unwrap_or(key), member.if_str()) {
            ("title", Some(title)) => problem = problem.with_title(title),
            ("description" | "detail", Some(text)) => description = Some(text),
            ("type", Some(uri)) => problem = problem.with_type_uri(uri),
            ("status" | "statusCode", _) => {
                problem = apply(problem, node.integer(key), Problem::with_status);
            }
            (FORMS, _) => {
                let form = controls::forms(node).next().map(|(form, _)| form);
                problem = apply(problem, form, Problem::with_form);
            }
            // They repeat the form.
            ("operation" | "search", _) if node.get(FORMS).is_some() => {}
            _ if controls::is_rel(key)
                && member.has_only_objects()
                && plain::is_short(key, member) =>
            {
                let rel = controls::rel(key, scope);
                links
                    .extend(member.items().filter_map(|it| controls::link(rel.clone(), it, scope)));
            }
            (name, _) if KNOWN.contains(&name) => {
                problem = plain::read_problem_member(problem, (name, member));
            }
            (name, _) => problem = problem.with_attribute(name, values::read(key, member, scope)),
        }
    }
    if problem.messages().len() == 0 {
        problem = apply(problem, description, Problem::with_message);
    }
    plain::with_error_links(problem, links.iter())
}
