use indexmap::IndexMap;

use crate::text::Name;
use crate::value::Value;

/// An application's own members on a link, attribute, field or problem.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Extensions(IndexMap<Name, Value<'static>>);

impl Extensions {
    pub(crate) fn set(&mut self, name: Name, value: Value<'_>) {
        self.0.insert(name, value.into_owned());
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        self.0.iter()
    }
}
