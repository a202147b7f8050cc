use std::fmt;
use std::ops::Deref;

use super::Attribute;
use crate::text::{Name, StaticName};
use crate::value::{SpareBudget, Value};

/// A resource's attributes. Clearing keeps them, for the next resource to overwrite where they lie:
/// their buffers are reused, and no value is built in one place and then moved.
pub(crate) struct AttributeList<'a> {
    /// Those from `live` on are stale.
    items: Vec<Attribute<'a>>,
    live: usize,
    /// So many of the first items, stale or not, are known to differ in name. A resource that gives
    /// the same names in the same order need not compare them again.
    distinct: usize,
    name_bits: u64,
}

impl<'a> AttributeList<'a> {
    #[inline]
    pub(crate) const fn new() -> Self {
        Self { items: Vec::new(), live: 0, distinct: 0, name_bits: 0 }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, Attribute { name, value, details }: Attribute<'a>) {
        let slot = match name.as_static() {
            Some(name) => self.open(name),
            None => self.open_anew(name),
        };
        slot.value.set(value);
        if details.is_some() {
            slot.details = details;
        }
    }

    /// Adds an attribute whose value is stale. The caller must overwrite that, or [`cancel`](Self::cancel).
    #[inline(always)]
    pub(crate) fn open(&mut self, name: &'static StaticName) -> &mut Attribute<'a> {
        let place = self.live;
        let is_as_before = place < self.distinct
            && self
                .items
                .get(place)
                .is_some_and(|slot| slot.name.points_to(name) && slot.details.is_none());
        if !is_as_before {
            return self.open_anew(name.to_name());
        }
        self.live += 1;
        &mut self.items[place]
    }

    /// As [`open`](Self::open), for a name that the stale attribute may not have.
    #[inline(never)]
    pub(crate) fn open_anew(&mut self, name: Name) -> &mut Attribute<'a> {
        let place = self.live;
        self.forget_stale_names();
        let is_new = self.name_bits & name.bit() == 0 || self.lacks(&name);
        self.name_bits |= name.bit();
        if is_new && self.distinct == place {
            self.distinct += 1;
        }
        match self.items.get_mut(place) {
            Some(slot) => (slot.name, slot.details) = (name, None),
            None => self.items.push(Attribute::new(name, Value::Null)),
        }
        self.live += 1;
        &mut self.items[place]
    }

    /// From here on the names may differ from those of the resource before.
    fn forget_stale_names(&mut self) {
        if self.distinct > self.live {
            self.distinct = self.live;
            self.name_bits = self.iter().fold(0, |bits, known| bits | known.name.bit());
        }
    }

    /// It may be false though the name is new.
    fn lacks(&self, name: &Name) -> bool {
        // Past so many, one check of all names at the end is quicker.
        const FEW: usize = 24;
        self.live <= FEW && self.iter().all(|known| known.name != *name)
    }

    /// Takes back the attribute that was added last.
    pub(crate) fn cancel(&mut self) {
        self.live = self.live.saturating_sub(1);
    }

    pub(crate) fn last_mut(&mut self) -> Option<&mut Attribute<'a>> {
        self.items.get_mut(self.live.checked_sub(1)?)
    }

    #[inline(always)]
    pub(crate) fn reserve(&mut self, total: usize) {
        if self.items.capacity() < total {
            self.items.reserve_exact(total - self.items.len());
        }
    }

    pub(crate) fn retain(&mut self, keep: impl FnMut(&Attribute<'a>) -> bool) {
        let were_distinct = !self.may_repeat();
        self.items.truncate(self.live);
        self.items.retain(keep);
        self.live = self.items.len();
        self.distinct = if were_distinct { self.live } else { 0 };
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.live = 0;
    }

    /// The [bits](super::Name::bit) of all names, and perhaps more.
    #[inline(always)]
    pub(crate) fn name_bits(&self) -> u64 {
        self.name_bits
    }

    /// False only if all names differ.
    #[inline(always)]
    pub(crate) fn may_repeat(&self) -> bool {
        self.live > self.distinct
    }

    pub(crate) fn into_owned(mut self) -> AttributeList<'static> {
        self.items.truncate(self.live);
        let Self { items, live, distinct, name_bits } = self;
        let items = items.into_iter().map(Attribute::into_owned).collect();
        AttributeList { items, live, distinct: distinct.min(live), name_bits }
    }

    /// An empty list with this one's names and buffers, which borrows nothing.
    #[inline]
    pub(crate) fn recycle(self, budget: &mut SpareBudget) -> AttributeList<'static> {
        let Self { mut items, distinct, name_bits, .. } = self;
        items.iter_mut().for_each(|attribute| attribute.value.keep_buffers(budget));
        let spare = |Attribute { name, value, details }: Attribute<'a>| Attribute {
            name,
            value: value.into_spare(),
            details,
        };
        let items = items.into_iter().map(spare).collect();
        AttributeList { items, live: 0, distinct, name_bits }
    }

    pub(crate) fn buffer_size(&self) -> usize {
        self.items.capacity() * size_of::<Attribute<'_>>()
    }
}

impl<'a> Deref for AttributeList<'a> {
    type Target = [Attribute<'a>];

    #[inline(always)]
    fn deref(&self) -> &[Attribute<'a>] {
        &self.items[..self.live]
    }
}

impl Clone for AttributeList<'_> {
    fn clone(&self) -> Self {
        Self { items: self.to_vec(), distinct: self.distinct.min(self.live), ..*self }
    }
}

impl PartialEq for AttributeList<'_> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl fmt::Debug for AttributeList<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
