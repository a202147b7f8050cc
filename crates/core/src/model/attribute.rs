use compact_str::CompactString;

use super::Extensions;
use crate::text::Name;
use crate::value::Value;

/// A named value of a resource.
#[derive(Debug, Clone, PartialEq)]
pub struct Attribute<'a> {
    pub(crate) name: Name,
    pub(crate) value: Value<'a>,
    pub(crate) details: Option<Box<Details>>,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Details {
    pub(crate) label: Option<CompactString>,
    extensions: Extensions,
}

impl<'a> Attribute<'a> {
    /// An attribute without a label.
    #[inline]
    pub fn new(name: impl Into<Name>, value: impl Into<Value<'a>>) -> Self {
        Self { name: name.into(), value: value.into(), details: None }
    }

    /// The name.
    #[inline]
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The value.
    #[inline]
    pub fn value(&self) -> &Value<'a> {
        &self.value
    }

    /// A name for people.
    #[inline]
    pub fn label(&self) -> Option<&str> {
        self.details.as_ref()?.label.as_deref()
    }

    /// Sets [`label`](Self::label).
    #[must_use]
    pub fn with_label(mut self, label: impl AsRef<str>) -> Self {
        self.details.get_or_insert_default().label = Some(label.as_ref().into());
        self
    }

    /// The application's own members, for formats that allow them.
    pub fn extensions(&self) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        self.details.iter().flat_map(|details| details.extensions.iter())
    }

    /// Sets one of the [`extensions`](Self::extensions).
    #[must_use]
    pub fn with_extension<'v>(
        mut self,
        name: impl Into<Name>,
        value: impl Into<Value<'v>>,
    ) -> Self {
        self.details.get_or_insert_default().extensions.set(name.into(), value.into());
        self
    }

    pub(crate) fn into_owned(self) -> Attribute<'static> {
        Attribute { name: self.name, value: self.value.into_owned(), details: self.details }
    }
}
