//! The page of a problem.

use std::borrow::Cow;

use relmap_core::format::reserved;
use relmap_core::{Link, Problem, Rel, Value, Violation};

use crate::view::View;
use crate::{outline, text};

impl View<'_> {
    pub(crate) fn problem_page(&mut self, problem: &Problem) {
        self.html.raw("<article>");
        if !is_edited_form(problem) {
            self.alert(problem);
        }
        if let Some(form) = problem.form() {
            self.forms(&[Cow::Borrowed(form)], |_| true);
        }
        self.html.raw("</article>\n");
    }

    fn alert(&mut self, problem: &Problem) {
        self.html.raw(r#"<div class="problem card" role="alert">"#);
        self.html.raw(r#"<p class="status">"#);
        self.html.element("span", &[("data-name", Some("status"))], &problem.status().to_string());
        if problem.form().is_some() && problem.violations().len() > 0 {
            self.html.raw(" ").text(problem.title()).end("p");
            self.phrase("h1", &[], "Please check the form");
        } else {
            self.html.end("p").element("h1", &[], problem.title());
        }
        self.problem_details(problem);
        self.html.raw("</div>\n");
    }

    pub(crate) fn problem_details(&mut self, problem: &Problem) {
        for message in problem.messages() {
            self.html.element("p", &[("class", Some("message"))], message);
        }
        if problem.violations().len() > 0 {
            self.html.raw(r#"<ul class="violations">"#);
            for violation in problem.violations() {
                self.violation(problem, violation);
            }
            self.html.end("ul");
        }
        self.problem_members(problem);
        let about = self.context.translate("About this problem");
        let type_link = problem.type_uri().map(|uri| Link::new(Rel::TYPE, uri).with_title(about));
        self.links(type_link.iter().chain(problem.links()));
    }

    fn problem_members(&mut self, problem: &Problem) {
        let members = members(problem);
        if members.is_empty() {
            return;
        }
        self.html.raw(r#"<dl class="object">"#);
        for (name, value) in members {
            let words = text::humanize(name);
            self.definition(name, &self.context.translate(&words), |view| view.value(&value));
        }
        self.html.end("dl");
    }

    fn violation(&mut self, problem: &Problem, violation: &Violation) {
        self.html.raw("<li>");
        if let Some(name) = violation.source().name() {
            let label = problem
                .form()
                .and_then(|form| outline::full_label(form, name))
                .unwrap_or_else(|| name.to_string());
            self.html.element("b", &[], &label).raw(": ");
        }
        self.html.text(violation.message()).end("li");
    }
}

/// The names and values that have no place of their own on the page.
fn members(problem: &Problem) -> Vec<(&str, Value<'_>)> {
    let own = [
        ("code", problem.code()),
        ("developer_message", problem.developer_message()),
        ("id", problem.id()),
        ("time", problem.time()),
    ];
    let mut members = Vec::new();
    for (name, text) in own {
        if let Some(text) = text {
            members.push((name, Value::from(text)));
        }
    }
    members.extend(problem.attributes().map(|(name, value)| (name.as_str(), value.into())));
    members
}

/// A person who adds or removes a row has done nothing wrong.
fn is_edited_form(problem: &Problem) -> bool {
    problem.code() == Some(reserved::EDITED) && problem.form().is_some()
}

pub(crate) fn title(problem: &Problem) -> String {
    match problem.form() {
        Some(form) if is_edited_form(problem) => text::label_or(form.title(), form.name()),
        _ => problem.title().to_owned(),
    }
}
