use super::Context;
use crate::model::{Form, Violation};

/// An input type that declares a form. Usually derived with `#[derive(Form)]`.
///
/// The one declaration is published by mappers and enforced on submissions.
#[diagnostic::on_unimplemented(
    message = "`{Self}` declares no form",
    note = "add `#[derive(Form)]` to it, or take `Submission<{Self}, ()>` to read it without a form"
)]
pub trait ToForm {
    /// The form, as the caller in `context` may see it.
    fn to_form(context: &Context<'_>) -> Form;

    /// The application's own checks, reported together with the form's constraints.
    fn check(&self, _context: &Context<'_>) -> Vec<Violation> {
        Vec::new()
    }
}

/// No fields, and so no constraints.
impl ToForm for () {
    fn to_form(_: &Context<'_>) -> Form {
        Form::new("submit")
    }
}
