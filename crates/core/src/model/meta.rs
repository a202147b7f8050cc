//! What an application says about data, apart from the data: JSON:API's `meta`.

use super::{Extensions, Relation, Resource};
use crate::text::Name;
use crate::value::Value;

/// What a resource's `meta` is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Meta {
    /// The resource itself.
    Resource,
    /// The whole document, when the resource is its subject or a collection's head.
    Document,
    /// The resource's place in the relation that holds it, such as its position in a list.
    Linkage,
}

/// A resource's members of each kind of [`Meta`].
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Metas([Option<Box<Extensions>>; 3]);

impl Resource<'_> {
    /// The members of one kind of `meta`, in order.
    #[inline]
    pub fn meta(&self, about: Meta) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        let members =
            self.extras.as_ref().and_then(|extras| extras.meta.0[about as usize].as_ref());
        members.into_iter().flat_map(|members| members.iter())
    }

    /// Sets a member of [`meta`](Self::meta).
    #[must_use]
    pub fn with_meta<'v>(
        mut self,
        about: Meta,
        name: impl Into<Name>,
        value: impl Into<Value<'v>>,
    ) -> Self {
        self.set_meta(about, name.into(), value.into());
        self
    }

    pub(crate) fn set_meta(&mut self, about: Meta, name: Name, value: Value<'_>) {
        self.extras_mut().meta.0[about as usize].get_or_insert_default().set(name, value);
    }
}

impl Relation<'_> {
    /// The members of the relation's `meta`, in order.
    #[inline]
    pub fn meta(&self) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        self.meta.iter().flat_map(|members| members.iter())
    }

    /// Sets a member of [`meta`](Self::meta).
    #[must_use]
    pub fn with_meta<'v>(mut self, name: impl Into<Name>, value: impl Into<Value<'v>>) -> Self {
        self.meta.get_or_insert_default().set(name.into(), value.into());
        self
    }
}
