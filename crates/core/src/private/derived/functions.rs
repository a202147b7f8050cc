//! Calling the functions that attributes name. Passing a closure here gives its parameters types.

use crate::base::{Cause, Error};
use crate::mapping::Context;
use crate::model::{Href, Violation};

/// The compiler quotes the line of `function` when one does not fit, and so its comment.
#[inline]
pub fn call<'a, 'm, T, R>(
    value: &'a T,
    context: &'m Context<'m>,
    function: impl FnOnce(&'a T, &'m Context<'m>) -> R, // Take both, or use `|it, _| it.method()`.
) -> R {
    function(value, context)
}

pub fn call_with_context<'m, R>(
    context: &'m Context<'m>,
    function: impl FnOnce(&'m Context<'m>) -> R,
) -> R {
    function(context)
}

#[diagnostic::on_unimplemented(
    message = "`check` returns `{Self}`",
    note = "return an `Option` or a `Vec` of `Violation`s"
)]
pub trait Violations: IntoIterator<Item = Violation> {}

impl Violations for Option<Violation> {}
impl Violations for Vec<Violation> {}

pub fn violations(found: impl Violations) -> impl Iterator<Item = Violation> {
    found.into_iter()
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an href",
    note = "return an `Href` or a string, which may be inside `Option` or `Result`"
)]
pub trait MaybeHref {
    fn into_href(self) -> Result<Option<Href>, Error>;
}

macro_rules! hrefs {
    ($($ty:ty),*) => {$(
        impl MaybeHref for $ty {
            fn into_href(self) -> Result<Option<Href>, Error> {
                Ok(Some(self.into()))
            }
        }
    )*};
}

hrefs!(Href, String, &str);

impl<T: MaybeHref> MaybeHref for Option<T> {
    fn into_href(self) -> Result<Option<Href>, Error> {
        self.map_or(Ok(None), T::into_href)
    }
}

impl<T: MaybeHref, E: Into<Cause>> MaybeHref for Result<T, E> {
    fn into_href(self) -> Result<Option<Href>, Error> {
        self.map_err(Error::new)?.into_href()
    }
}
