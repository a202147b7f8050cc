//! The page of a problem.

use std::borrow::Cow;

use relmap_core::{Link, Problem, Rel, Value, Violation};

use crate::text;
use crate::view::View;

impl View<'_> {
    pub(crate) fn problem_page(&mut self, problem: &Problem) {
        self.html.raw(r#"<article><div class="problem card" role="alert">"#);
        self.html.raw(r#"<p class="status">"#).element(
            "span",
            &[("data-name", Some("status"))],
            &problem.status().to_string(),
        );
        if problem.form().is_some() && problem.violations().len() > 0 {
            self.html.raw(" ").text(problem.title()).end("p");
            self.phrase("h1", &[], "Please check the form");
        } else {
            self.html.end("p").element("h1", &[], problem.title());
        }
        self.problem_details(problem);
        self.html.raw("</div>\n");
        self.forms(&Vec::from_iter(problem.form().map(Cow::Borrowed)), |_| true);
        self.html.raw("</article>\n");
    }

    pub(crate) fn problem_details(&mut self, problem: &Problem) {
        for message in problem.messages() {
            self.html.element("p", &[("class", Some("message"))], message);
        }
        if problem.violations().len() > 0 {
            self.html.raw(r#"<ul class="violations">"#);
            problem.violations().for_each(|violation| self.violation(problem, violation));
            self.html.end("ul");
        }
        let own = [
            ("code", problem.code()),
            ("developer_message", problem.developer_message()),
            ("id", problem.id()),
            ("time", problem.time()),
        ];
        let own = own.into_iter().filter_map(|(name, text)| Some((name, Value::from(text?))));
        let details: Vec<(&str, Value<'_>)> = own
            .chain(problem.attributes().map(|(name, value)| (name.as_str(), value.into())))
            .collect();
        if !details.is_empty() {
            self.html.raw(r#"<dl class="object">"#);
            for (name, value) in details {
                self.definition(name, &self.context.translate(&text::humanize(name)), |view| {
                    view.value(&value)
                });
            }
            self.html.end("dl");
        }
        let about = self.context.translate("About this problem");
        let type_link = problem.type_uri().map(|uri| Link::new(Rel::TYPE, uri).with_title(about));
        self.links(type_link.iter().chain(problem.links()));
    }

    fn violation(&mut self, problem: &Problem, violation: &Violation) {
        self.html.raw("<li>");
        if let Some(name) = violation.source().name() {
            let field = problem.form().and_then(|form| form.field(name));
            self.html
                .element(
                    "b",
                    &[],
                    &field.map_or_else(
                        || name.to_string(),
                        |field| text::label_or(field.label(), name),
                    ),
                )
                .raw(": ");
        }
        self.html.text(violation.message()).end("li");
    }
}
