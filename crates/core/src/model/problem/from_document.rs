//! Whatever a server answered a failed request with, as a problem.

use super::Problem;
use crate::model::{Document, Rel, Resource};

impl Document<'_> {
    /// The problem that this document stands for, given that it came with the HTTP `status` of a
    /// failure. Several formats cannot tell an error from a resource without that.
    ///
    /// A resource's riding problem is taken if it has one. Its attributes and links are added.
    pub fn into_problem(self, status: u16) -> Problem {
        match &self {
            Self::Problem(problem) => problem.clone().with_status(status),
            Self::Resource(resource) | Self::Empty(resource) => of_resource(resource, status),
            Self::Collection(collection) => of_resource(collection.head(), status),
        }
    }
}

fn of_resource(resource: &Resource<'_>, status: u16) -> Problem {
    let riding = resource.problem().cloned();
    let mut problem = riding.unwrap_or_else(|| Problem::new(status)).with_status(status);
    for attribute in resource.attributes() {
        problem = match (attribute.name().as_str(), attribute.value().as_str()) {
            ("status", _) if attribute.value().to_text() == status.to_string() => problem,
            ("title", Some(title)) if problem.0.title.is_none() => problem.with_title(title),
            ("message" | "detail", Some(message)) => problem.with_message(message),
            ("code", Some(code)) if problem.code().is_none() => problem.with_code(code),
            _ => problem.with_attribute(attribute.name(), attribute.value()),
        };
    }
    for link in resource.links().filter(|link| *link.rel() != Rel::SELF) {
        problem = problem.with_link(link.clone());
    }
    problem
}
