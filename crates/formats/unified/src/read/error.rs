//! A resource whose `success` is false, as a problem.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Problem, Resource, Violation};

use super::resource::section;
use crate::RIDING_PROBLEM;

pub(super) fn is_failure(node: Node<'_>) -> bool {
    node.get("_meta")
        .and_then(|meta| meta.get("success"))
        .is_some_and(|success| success.to_text() == "false")
}

pub(super) fn is_riding(key: &str, embed: Node<'_>) -> bool {
    key == RIDING_PROBLEM && is_failure(embed)
}

/// `error` has the links and forms that were read from `node`.
pub(super) fn read(node: Node<'_>, error: &Resource<'_>) -> Problem {
    let mut problem = plain::read_error_resource(section(node, "_data"), error.links());
    let message = node.get("_meta").and_then(|meta| meta.text("message"));
    if let Some(message) = message
        && message != problem.title()
        && problem.detail().as_deref() != Some(message)
    {
        problem = problem.with_message(message);
    }
    // Other servers have them only on the form.
    if problem.violations().len() == 0 {
        let forms = section(node, "_forms").map(|(_, form)| form);
        problem = forms.flat_map(violations).fold(problem, Problem::with_violation);
    }
    let is_failed = |(_, form): &(&str, Node<'_>)| violations(*form).next().is_some();
    let failed = section(node, "_forms").find(is_failed).and_then(|(name, _)| error.form(name));
    apply(problem, failed.or(error.forms().next()).cloned(), Problem::with_form)
}

fn violations(form: Node<'_>) -> impl Iterator<Item = Violation> {
    section(form, "_fields").filter(|(name, field)| plain::is_short(name, *field)).flat_map(
        |(name, field)| {
            section(field, "_errors").filter_map(move |(rule, error)| {
                Some(Violation::field(name, error.required("message")?.as_str()?).with_code(rule))
            })
        },
    )
}
