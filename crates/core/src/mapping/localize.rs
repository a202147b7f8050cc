//! Readying a problem for one client.

use super::Context;
use crate::base::Error;
use crate::model::{Field, Problem, Source};

impl Problem {
    /// Applies the naming policy and translation, and shows each violation on its field.
    pub(crate) fn localize(&mut self, context: &Context<'_>) -> Result<(), Error> {
        self.0.title = Some(context.translate(self.title()).as_ref().into());
        let inner = &mut *self.0;
        for message in &mut inner.messages {
            *message = context.translate(message).into_owned();
        }
        for link in &mut inner.links {
            context.localize_link(link);
        }
        let mut form = inner.form.as_mut();
        for violation in &mut inner.violations {
            violation.message = context.translate(&violation.message).into_owned();
            let name =
                violation.source.name().filter(|_| !matches!(violation.source, Source::Header(_)));
            // A parameter is named as the client spelled it, and a field as it was declared.
            let is_named = |field: &&mut Field| {
                Some(field.name()) == name || Some(&context.field_name(field)) == name
            };
            let field = form.as_mut().and_then(|form| form.fields.iter_mut().find(is_named));
            if let Some(field) = field {
                field.errors.push(violation.message.clone());
            }
            match &mut violation.source {
                Source::Field(name) => context.rename_attribute(name),
                Source::Relation(name) => context.rename_relation(name),
                _ => {}
            }
        }
        let Some(form) = form else { return Ok(()) };
        form.action.get_or_insert_with(|| context.request().target().into());
        context.localize_form(form);
        form.check_names()
    }
}
