use std::borrow::Cow;
use std::fmt;

use either::Either;
use indexmap::IndexMap;

use super::Value;

/// Up to this many members, comparing keys is quicker than hashing them, and far smaller.
const FEW: usize = 16;

/// The members of a JSON object, in the order of insertion.
#[derive(Clone)]
pub struct Map<'a>(Members<'a>);

#[derive(Clone)]
enum Members<'a> {
    Few(Vec<(Cow<'a, str>, Value<'a>)>),
    Many(Box<IndexMap<Cow<'a, str>, Value<'a>>>),
}

impl<'a> Map<'a> {
    /// An empty map.
    pub fn new() -> Self {
        Self(Members::Few(Vec::new()))
    }

    /// Sets a member and returns its earlier value. A member keeps its first place.
    pub fn insert(
        &mut self,
        key: impl Into<Cow<'a, str>>,
        value: impl Into<Value<'a>>,
    ) -> Option<Value<'a>> {
        let (key, value) = (key.into(), value.into());
        let few = match &mut self.0 {
            Members::Many(many) => return many.insert(key, value),
            Members::Few(few) => few,
        };
        if let Some((_, earlier)) = few.iter_mut().find(|(known, _)| *known == key) {
            return Some(std::mem::replace(earlier, value));
        }
        few.push((key, value));
        if few.len() > FEW {
            self.0 = Members::Many(Box::new(few.drain(..).collect()));
        }
        None
    }

    /// A member's value.
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        match &self.0 {
            Members::Few(few) => few.iter().find(|(known, _)| known == key).map(|(_, value)| value),
            Members::Many(many) => many.get(key),
        }
    }

    /// A member's value, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value<'a>> {
        match &mut self.0 {
            Members::Few(few) => {
                few.iter_mut().find(|(known, _)| known == key).map(|(_, value)| value)
            }
            Members::Many(many) => many.get_mut(key),
        }
    }

    /// The members, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value<'a>)> {
        match &self.0 {
            Members::Few(few) => Either::Left(few.iter().map(|(key, value)| (&**key, value))),
            Members::Many(many) => Either::Right(many.iter().map(|(key, value)| (&**key, value))),
        }
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.iter().len() == 0
    }

    pub(super) fn shrink_to_fit(&mut self) {
        if let Members::Few(few) = &mut self.0 {
            few.shrink_to_fit();
        }
    }

    pub(crate) fn into_entries(self) -> impl Iterator<Item = (Cow<'a, str>, Value<'a>)> {
        match self.0 {
            Members::Few(few) => Either::Left(few.into_iter()),
            Members::Many(many) => Either::Right(many.into_iter()),
        }
    }

    pub(super) fn into_owned(self) -> Map<'static> {
        let own = |(key, value): (Cow<'_, str>, Value<'_>)| {
            (Cow::Owned(key.into_owned()), value.into_owned())
        };
        Map(match self.0 {
            Members::Few(few) => Members::Few(few.into_iter().map(own).collect()),
            Members::Many(many) => Members::Many(Box::new(many.into_iter().map(own).collect())),
        })
    }
}

impl Default for Map<'_> {
    fn default() -> Self {
        Self::new()
    }
}

/// The order of the members does not count.
impl PartialEq for Map<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().len() == other.iter().len()
            && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl fmt::Debug for Map<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<'a, K: Into<Cow<'a, str>>, V: Into<Value<'a>>> FromIterator<(K, V)> for Map<'a> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(members: I) -> Self {
        let mut map = Self::new();
        for (key, value) in members {
            map.insert(key, value);
        }
        map
    }
}
