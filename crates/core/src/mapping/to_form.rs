use std::borrow::Cow;
use std::sync::Arc;

use super::Context;
use crate::model::{Field, Form, Hooks, Object, Shape, ShapeBuilder, Shapes, Unknown, Violation};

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

    /// Describes the type where it stands in another, and configures the `field` that holds it.
    #[doc(hidden)]
    fn __describe(
        builder: &mut ShapeBuilder,
        context: &Context<'_>,
        _field: &mut Field,
        hooks: Hooks,
    ) -> Shape {
        builder.define::<Self>("Form", hooks, |builder| {
            Shape::Object(Object::new(builder.members_of(&Self::to_form(context)), Unknown::Kept))
        })
    }

    /// The shapes of a derived form.
    #[doc(hidden)]
    fn __shapes(_context: &Context<'_>) -> Option<Cow<'static, Arc<Shapes>>> {
        None
    }

    /// Whether [`check`](Self::check) may find anything.
    #[doc(hidden)]
    fn __has_check() -> bool {
        true
    }

    /// The place of an enum's variant among those described.
    #[doc(hidden)]
    fn __variant(&self) -> Option<usize> {
        None
    }
}

/// No fields, and so no constraints.
impl ToForm for () {
    fn to_form(_: &Context<'_>) -> Form {
        Form::new("submit")
    }
}
