use std::rc::Rc;
use std::sync::Arc;

use super::ResourceBuilder;
use crate::base::Error;
use crate::model::Description;

/// A type's own mapping to a resource. Usually derived.
///
/// ```
/// use relmap_core::{Description, Error, Href, ResourceBuilder, ToResource};
///
/// struct Artist {
///     id: u64,
///     name: String,
/// }
///
/// impl ToResource for Artist {
///     const DESCRIPTION: Description = Description::new("artists").with_attributes(&["id", "name"]);
///
///     fn to_resource<'a>(&'a self, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
///         let href = Href::template("/artists/{id}", &[("id", self.id.into())])?;
///         resource.id(self.id).href(href).attribute("name", &self.name);
///         Ok(())
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no mapping to a resource",
    note = "add `#[derive(ToResource)]` to it, or give it a `Mapper`"
)]
pub trait ToResource {
    /// What is true of every value of the type.
    const DESCRIPTION: Description;

    /// Whether no hand-written code gets the builder, unless it says so first.
    #[doc(hidden)]
    const __IS_DERIVED: bool = false;

    /// Fills `resource`, whose type is already set from the description.
    ///
    /// # Errors
    /// Any error ends the response with a 500.
    fn to_resource<'a>(&'a self, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error>;
}

/// A mapping apart from the type: for foreign types, several views of one type, or state.
///
/// To build on another mapper, call its [`map`](Self::map) first and list its description with
/// [`Description::with_parts`].
#[diagnostic::on_unimplemented(message = "`{Self}` is not a mapper for `{T}`")]
pub trait Mapper<T: ?Sized> {
    /// What is true of every resource that it makes.
    const DESCRIPTION: Description;

    #[doc(hidden)]
    const __IS_DERIVED: bool = false;

    /// Fills `resource`, whose type is already set from the description.
    ///
    /// # Errors
    /// Any error ends the response with a 500.
    fn map<'a>(&self, value: &'a T, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error>;
}

/// The mapper that uses a type's own [`ToResource`] impl.
#[derive(Debug, Clone, Copy, Default)]
pub struct OwnMapper;

impl<T: ToResource + ?Sized> Mapper<T> for OwnMapper {
    const DESCRIPTION: Description = T::DESCRIPTION;
    const __IS_DERIVED: bool = T::__IS_DERIVED;

    #[inline]
    fn map<'a>(&self, value: &'a T, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        value.to_resource(resource)
    }
}

/// A value with the [`Mapper`] to use for it. It goes wherever a [`ToResource`] does.
#[derive(Debug, Clone, Copy)]
pub struct Mapped<T, M> {
    value: T,
    mapper: M,
}

impl<T, M: Mapper<T>> Mapped<T, M> {
    /// Pairs them.
    pub fn new(value: T, mapper: M) -> Self {
        Self { value, mapper }
    }
}

impl<T, M: Mapper<T>> ToResource for Mapped<T, M> {
    const DESCRIPTION: Description = M::DESCRIPTION;

    fn to_resource<'a>(&'a self, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        self.mapper.map(&self.value, resource)
    }
}

macro_rules! through_pointer {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ToResource + ?Sized> ToResource for $pointer {
            const DESCRIPTION: Description = T::DESCRIPTION;
            const __IS_DERIVED: bool = T::__IS_DERIVED;

            #[inline]
            fn to_resource<'a>(&'a self, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
                (**self).to_resource(resource)
            }
        }
    )*};
}

through_pointer!(&T, Box<T>, Rc<T>, Arc<T>);
