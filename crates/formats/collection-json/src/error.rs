//! A problem as `error` and `errors`.

use std::convert::Infallible;

use relmap_core::format::{JsonWriter, for_each_group};
use relmap_core::{Problem, Violation};

use crate::{Extension, Extensions};

impl Extensions {
    pub(crate) fn error(self, json: &mut JsonWriter<'_>, problem: &Problem) {
        let code = problem.code().or(problem.id());
        error_object(json.key("error"), problem.title(), code, &self.message(problem));
        json.optional_object("errors", |json| self.errors_by_field(json, problem));
    }

    /// The detail, and the violations that `errors` does not list.
    fn message(self, problem: &Problem) -> String {
        let mut sentences = Vec::from_iter(problem.detail());
        for violation in problem.violations() {
            if !self.is_listed_by_field(violation) {
                sentences.push(violation.to_string());
            }
        }
        sentences.join(" ")
    }

    fn errors_by_field(self, json: &mut JsonWriter<'_>, problem: &Problem) {
        let listed = problem.violations().filter(|violation| self.is_listed_by_field(violation));
        let Ok(()) = for_each_group(listed, field_name, |name, violations| {
            json.key(name).array(|json| {
                for violation in violations {
                    error_object(json, problem.title(), violation.code(), violation.message());
                }
            });
            Ok::<_, Infallible>(())
        });
    }

    fn is_listed_by_field(self, violation: &Violation) -> bool {
        self.has(Extension::Errors) && violation.source().name().is_some()
    }
}

fn field_name(violation: &Violation) -> &str {
    violation.source().name().map_or("", |name| name.as_str())
}

fn error_object(json: &mut JsonWriter<'_>, title: &str, code: Option<&str>, message: &str) {
    json.object(|json| {
        json.member("title", title);
        json.member("code", code);
        if !message.is_empty() {
            json.member("message", message);
        }
    });
}
