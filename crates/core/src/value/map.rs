use std::borrow::Cow;

use indexmap::IndexMap;

use super::Value;

/// The members of a JSON object, in the order of insertion.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Map<'a>(Box<IndexMap<Cow<'a, str>, Value<'a>>>);

impl<'a> Map<'a> {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a member and returns its earlier value. A member keeps its first place.
    pub fn insert(
        &mut self,
        key: impl Into<Cow<'a, str>>,
        value: impl Into<Value<'a>>,
    ) -> Option<Value<'a>> {
        self.0.insert(key.into(), value.into())
    }

    /// A member's value.
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        self.0.get(key)
    }

    /// A member's value, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value<'a>> {
        self.0.get_mut(key)
    }

    /// The members, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value<'a>)> {
        self.0.iter().map(|(key, value)| (&**key, value))
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn into_entries(self) -> impl Iterator<Item = (Cow<'a, str>, Value<'a>)> {
        self.0.into_iter()
    }

    pub(super) fn into_owned(self) -> Map<'static> {
        self.into_entries().map(|(key, value)| (key.into_owned(), value.into_owned())).collect()
    }
}

impl<'a, K: Into<Cow<'a, str>>, V: Into<Value<'a>>> FromIterator<(K, V)> for Map<'a> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(members: I) -> Self {
        Self(Box::new(members.into_iter().map(|(key, value)| (key.into(), value.into())).collect()))
    }
}
