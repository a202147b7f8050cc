//! A choice that stands for a resource.

use super::builder::{Place, Role};
use super::finish::map_into;
use super::{Context, OwnMapper, ToResource};
use crate::base::{Error, apply};
use crate::model::{Choice, Resource};

impl Choice {
    /// For a relation: the choice of `target`, with its id as the value and its title as the label.
    /// A client may send its URL instead, even one that does not hold the id.
    ///
    /// # Errors
    /// When mapping `target` outside any request fails, or it has no id.
    pub fn of<T: ToResource + ?Sized>(target: &T) -> Result<Self, Error> {
        let (context, mut resource) = (Context::plain(), Resource::empty());
        map_into(
            &mut resource,
            target,
            &OwnMapper,
            &context,
            Place::root(Role::Reference, &context),
        )?;
        let id = resource.id().ok_or_else(|| {
            Error::new(format!(
                "a choice needs an id, and this `{}` has none",
                resource.type_name()
            ))
        })?;
        let choice = apply(Self::new(id), resource.href(), Self::with_url);
        Ok(apply(choice, resource.title(), Self::with_label))
    }
}
