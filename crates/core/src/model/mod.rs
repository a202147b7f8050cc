//! The neutral model that mappers fill and formats read.

mod attribute;
mod attribute_list;
mod document;
mod href;
mod link;
mod method;
mod name;
mod rel;
mod relation;
mod resource;
mod slots;
mod to_data;
mod url_text;

pub use attribute::Attribute;
pub use document::{CollectionResource, Document, Extent};
pub use href::{Href, HrefWriter};
pub use link::{Link, Render};
pub use method::Method;
pub use name::Name;
pub use name::StaticName;
pub use rel::Rel;
pub(crate) use rel::RelKind;
pub use rel::StaticRel;
pub(crate) use relation::Linkage;
pub use relation::{Cardinality, Relation};
pub(crate) use resource::Identity;
pub use resource::Resource;
pub(crate) use slots::Slots;

use crate::Value;

/// An application's own members on a link, attribute or field.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Extensions(indexmap::IndexMap<Name, Value<'static>>);

impl Extensions {
    pub(crate) fn set(&mut self, name: Name, value: Value<'_>) {
        self.0.insert(name, value.into_owned());
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        self.0.iter()
    }
}
