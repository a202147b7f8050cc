use super::read_link;
use super::violations::read_violations;
use crate::base::apply;
use crate::model::{Link, Problem, Rel};
use crate::read::Node;
use crate::value::Value;

/// Reads one member of an error that its format has no name for. One that is not ours becomes an
/// attribute.
pub fn read_problem_member(problem: Problem, (key, node): (&str, Node<'_>)) -> Problem {
    let text = node.value().as_str();
    match key {
        "id" if text.is_some() => apply(problem, text, Problem::with_id),
        "code" if text.is_some() => apply(problem, text, Problem::with_code),
        "time" if text.is_some() => apply(problem, text, Problem::with_time),
        "developer_message" if text.is_some() => {
            apply(problem, text, Problem::with_developer_message)
        }
        "messages" if node.is_array() => {
            node.items().filter_map(Node::as_str).fold(problem, Problem::with_message)
        }
        "links" if node.is_array() => {
            node.items().filter_map(read_link).fold(problem, Problem::with_link)
        }
        "errors" if node.is_array() && node.items().all(|item| item.get("detail").is_some()) => {
            read_violations(problem, node)
        }
        _ => problem.with_attribute(key, node.value()),
    }
}

/// Reads the attributes and links that [`Problem::to_resource`] gives a problem.
pub fn read_error_resource<'n, 'l>(
    members: impl Iterator<Item = (&'n str, Node<'n>)>,
    links: impl Iterator<Item = &'l Link>,
) -> Problem {
    let problem =
        members.fold(Problem::new(500), |problem, (key, node)| match (key, node.value()) {
            ("status", Value::Number(status)) => apply(
                problem,
                status.as_u64().and_then(|status| status.try_into().ok()),
                Problem::with_status,
            ),
            ("title", Value::String(title)) => problem.with_title(title),
            _ => read_problem_member(problem, (key, node)),
        });
    with_error_links(problem, links)
}

/// Adds links to a problem. One with the rel `type` is its type URI.
pub fn with_error_links<'l>(problem: Problem, links: impl Iterator<Item = &'l Link>) -> Problem {
    links.fold(problem, |problem, link| {
        if *link.rel() == Rel::TYPE {
            problem.with_type_uri(link.href())
        } else {
            problem.with_link(link.clone())
        }
    })
}
