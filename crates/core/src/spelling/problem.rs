use super::violations::{is_message_map, is_violation_list, read_message_map, read_violations};
use super::{is_short, read_kept_link, read_link};
use crate::base::apply;
use crate::model::{Link, Problem, Rel};
use crate::read::Node;

/// Reads one member of an error that its format has no name for. One that is not ours becomes an
/// attribute.
pub fn read_problem_member(problem: Problem, (key, node): (&str, Node<'_>)) -> Problem {
    let text = node.if_str();
    match key {
        "id" if text.is_some() => apply(problem, text, Problem::with_id),
        "code" if text.is_some() => apply(problem, text, Problem::with_code),
        "time" if text.is_some() => apply(problem, text, Problem::with_time),
        "developer_message" if text.is_some() => {
            apply(problem, text, Problem::with_developer_message)
        }
        "messages" if node.is_array() && node.items().all(|item| item.if_str().is_some()) => {
            node.items().filter_map(Node::as_str).fold(problem, Problem::with_message)
        }
        "links" if node.is_array() && node.items().all(is_link) => {
            node.items().filter_map(read_link).fold(problem, Problem::with_link)
        }
        "_links" if node.is_object() => read_hal_links(problem, node),
        "errors" | "invalid-params" | "invalid_params" | "violations"
            if is_violation_list(node) =>
        {
            read_violations(problem, node)
        }
        "errors" if is_message_map(node) => read_message_map(problem, node),
        _ => problem.with_attribute(key, node.to_value()),
    }
}

fn is_link(node: Node<'_>) -> bool {
    ["rel", "href"].into_iter().all(|key| node.get(key).and_then(Node::if_str).is_some())
}

fn read_hal_links(mut problem: Problem, links: Node<'_>) -> Problem {
    for (rel, group) in links.members().filter(|(rel, group)| is_short(rel, *group)) {
        let read = group.items().filter_map(|link| read_kept_link(rel.into(), link, "hal"));
        problem = read.fold(problem, Problem::with_link);
    }
    problem
}

/// Reads the attributes and links that [`Problem::to_resource`] gives a problem.
pub fn read_error_resource<'n, 'l>(
    members: impl Iterator<Item = (&'n str, Node<'n>)>,
    links: impl Iterator<Item = &'l Link>,
) -> Problem {
    let problem = members.fold(Problem::new(500), |problem, (key, node)| {
        match (key, node.if_str(), node.to_text().parse()) {
            ("status", None, Ok(status)) => problem.with_status(status),
            ("title", Some(title), _) => problem.with_title(title),
            _ => read_problem_member(problem, (key, node)),
        }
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
