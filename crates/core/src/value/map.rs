use std::borrow::Cow;
use std::fmt;

use either::Either;
use indexmap::IndexMap;

use super::{SpareBudget, Value};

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

    /// A list grows to room for four at once, which for many small objects is most of their memory.
    pub(crate) fn with_capacity(members: usize) -> Self {
        Self(Members::Few(Vec::with_capacity(members.min(FEW))))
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
        self.push(key, value);
        None
    }

    /// For filling the map anew, when its first `filled` members are new and the rest stale: the place
    /// for `key`'s value, and how many are then filled. The next stale value lends its buffers.
    #[inline(always)]
    pub(super) fn refill(&mut self, filled: usize, key: Cow<'a, str>) -> (&mut Value<'a>, usize) {
        // A struct's field, in the place of another: neither key is owned.
        if let (Members::Few(few), Cow::Borrowed(key)) = (&mut self.0, &key)
            && let Some([earlier @ .., (Cow::Borrowed(stale), _)]) = few.get_mut(..=filled)
            && earlier.iter().all(|(known, _)| known != key)
        {
            *stale = key;
            return (self.value_at(filled), filled + 1);
        }
        self.refill_any(filled, key)
    }

    fn refill_any(&mut self, filled: usize, key: Cow<'a, str>) -> (&mut Value<'a>, usize) {
        let earlier = match &mut self.0 {
            Members::Few(few) => few.iter().take(filled).position(|(known, _)| *known == key),
            Members::Many(many) => {
                many.truncate(filled);
                many.get_index_of(&key)
            }
        };
        if let Some(place) = earlier {
            return (self.value_at(place), filled);
        }
        match &mut self.0 {
            Members::Few(few) if filled < few.len() => few[filled].0 = key,
            _ => self.push(key, Value::Null),
        }
        (self.value_at(filled), filled + 1)
    }

    /// As [`Value::keep_buffers`]. False if there are none to keep.
    #[inline]
    pub(super) fn keep_buffers(&mut self, budget: &mut SpareBudget) -> bool {
        let Members::Few(few) = &mut self.0 else { return false };
        if !budget.spend(few.capacity() * size_of::<(Cow<'_, str>, Value<'_>)>()) {
            return false;
        }
        few.iter_mut().for_each(|(_, value)| value.keep_buffers(budget));
        true
    }

    /// As [`Value::into_spare`]. The keys may be borrowed, so they go.
    pub(super) fn into_spare(self) -> Map<'static> {
        let Members::Few(few) = self.0 else { return Map::new() };
        let spare = |(_, value): (_, Value<'_>)| (Cow::Borrowed(""), value.into_spare());
        Map(Members::Few(few.into_iter().map(spare).collect()))
    }

    #[inline]
    fn value_at(&mut self, place: usize) -> &mut Value<'a> {
        match &mut self.0 {
            Members::Few(few) => &mut few[place].1,
            Members::Many(many) => &mut many[place],
        }
    }

    #[inline]
    pub(super) fn truncate(&mut self, length: usize) {
        match &mut self.0 {
            Members::Few(few) if few.len() <= length => {}
            Members::Few(few) => few.truncate(length),
            Members::Many(many) => many.truncate(length),
        }
    }

    /// Adds a member whose key is new.
    #[inline]
    fn push(&mut self, key: Cow<'a, str>, value: Value<'a>) {
        match &mut self.0 {
            Members::Few(few) if few.len() < FEW => few.push((key, value)),
            Members::Few(few) => {
                self.0 = Members::Many(Box::new(few.drain(..).chain([(key, value)]).collect()))
            }
            Members::Many(many) => _ = many.insert(key, value),
        }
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
