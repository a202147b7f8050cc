//! Our own page of a problem.

use std::collections::{HashMap, VecDeque};

use relmap_core::format::Element;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Problem, Source, Violation};

use super::{classed, forms, links, named, value};

pub(super) fn read_page(article: Element<'_>, alert: Element<'_>) -> Problem {
    let line = classed(alert, "status").next();
    let status = line.and_then(|line| named(line, "span").next()?.text().parse().ok());
    // Above a failed form, the heading is a request to check it.
    let beside_status =
        line.map(|line| line.own_text().trim().to_owned()).filter(|title| !title.is_empty());
    let title = beside_status.or_else(|| named(alert, "h1").next().map(Element::text));
    let problem = apply(Problem::new(status.unwrap_or(500)), title, Problem::with_title);
    let problem = read_details(problem, alert, FieldErrors::of(article));
    let form = classed(article, "forms").flat_map(forms::read_own).next();
    apply(problem, form.map(|(_, form)| form), Problem::with_form)
}

pub(super) fn read_riding(aside: Element<'_>) -> Problem {
    let title = named(aside, "h2").next().map(Element::text);
    read_details(
        apply(Problem::new(500), title, Problem::with_title),
        aside,
        FieldErrors::default(),
    )
}

fn read_details(mut problem: Problem, card: Element<'_>, mut errors: FieldErrors<'_>) -> Problem {
    problem = classed(card, "message").map(Element::text).fold(problem, Problem::with_message);
    for item in classed(card, "violations").flat_map(Element::children) {
        let label = named(item, "b").next().map(Element::text);
        let text = item.own_text();
        let message = text.strip_prefix(": ").filter(|_| label.is_some()).unwrap_or(&text);
        let name = label.map(|label| errors.take(message).map_or(label, str::to_owned));
        let source = name.map_or(Source::Request, |name| Source::Field(name.into()));
        problem = problem.with_violation(Violation::new(source, message));
    }
    for member in classed(card, "object").flat_map(value::definitions) {
        problem = match (member.name, member.holder.text()) {
            ("code", code) => problem.with_code(code),
            ("developer_message", message) => problem.with_developer_message(message),
            ("id", id) => problem.with_id(id),
            ("time", time) => problem.with_time(time),
            (name, _) => problem.with_attribute(name, value::read(member.holder)),
        };
    }
    let links: Vec<_> = classed(card, "links").flat_map(links::read_all).collect();
    plain::with_error_links(problem, links.iter())
}

/// By message, the names of the fields that show it. The list of violations has only their labels.
#[derive(Default)]
struct FieldErrors<'e>(HashMap<String, VecDeque<&'e str>>);

impl<'e> FieldErrors<'e> {
    fn of(article: Element<'e>) -> Self {
        let described =
            |input: Element<'e>| input.attribute("aria-describedby").zip(input.attribute("name"));
        let names: HashMap<&str, &str> = article.descendants().filter_map(described).collect();
        let mut errors = Self::default();
        for list in article.descendants().filter(|element| element.has_class("errors")) {
            let Some(name) = list.attribute("id").and_then(|id| names.get(id)) else { continue };
            for item in list.children() {
                errors.0.entry(item.own_text()).or_default().push_back(name);
            }
        }
        errors
    }

    fn take(&mut self, message: &str) -> Option<&'e str> {
        self.0.get_mut(message)?.pop_front().filter(|name| name.len() <= 256)
    }
}
