//! Noticing whether a document has any form, while it is written.

use relmap_core::__private::runner::Sink;
use relmap_core::{Error, Resource};

/// Passes everything on to another sink.
pub(crate) struct FormFinder<'s> {
    inner: &'s mut dyn Sink,
    pub(crate) has_found: bool,
}

impl<'s> FormFinder<'s> {
    pub(crate) fn new(inner: &'s mut dyn Sink) -> Self {
        Self { inner, has_found: false }
    }

    fn search(&mut self, resource: &Resource<'_>) {
        self.has_found = self.has_found || has_form(resource);
    }
}

fn has_form(resource: &Resource<'_>) -> bool {
    resource.forms().len() > 0
        || resource.problem().is_some_and(|problem| problem.form().is_some())
        || resource.relations().any(|relation| relation.targets().any(has_form))
}

impl Sink for FormFinder<'_> {
    fn resource(&mut self, resource: &Resource<'_>) -> Result<(), Error> {
        self.search(resource);
        self.inner.resource(resource)
    }

    fn none(&mut self) -> Result<(), Error> {
        self.inner.none()
    }

    fn begin(&mut self, head: &Resource<'_>, length: usize) -> Result<(), Error> {
        self.search(head);
        self.inner.begin(head, length)
    }

    fn member(&mut self, member: &Resource<'_>) -> Result<(), Error> {
        self.search(member);
        self.inner.member(member)
    }

    fn end(&mut self, head: &Resource<'_>) -> Result<(), Error> {
        self.inner.end(head)
    }
}
