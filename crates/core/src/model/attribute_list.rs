use std::fmt;
use std::ops::Deref;

use super::Attribute;
use crate::text::Name;
use crate::value::{SpareBudget, Value};

/// A resource's attributes. Clearing keeps them, for the next resource to overwrite where they lie:
/// their buffers are reused, and no value is built in one place and then moved.
pub(crate) struct AttributeList<'a> {
    /// Those from `live` on are stale.
    items: Vec<Attribute<'a>>,
    live: usize,
    name_bits: u64,
    may_repeat: bool,
}

impl<'a> AttributeList<'a> {
    #[inline]
    pub(crate) const fn new() -> Self {
        Self { items: Vec::new(), live: 0, name_bits: 0, may_repeat: false }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, Attribute { name, value, details }: Attribute<'a>) {
        let slot = self.open(|| name);
        slot.value.set(value);
        if details.is_some() {
            slot.details = details;
        }
    }

    /// Adds an attribute whose value is stale. The caller must overwrite that, or [`cancel`](Self::cancel).
    #[inline(always)]
    pub(crate) fn open(&mut self, name: impl FnOnce() -> Name) -> &mut Attribute<'a> {
        let place = self.live;
        if !self
            .items
            .get(place)
            .is_some_and(|slot| slot.name.is_static() && slot.details.is_none())
        {
            self.prepare_slot();
        }
        let slot = &mut self.items[place];
        let name = name();
        let bit = name.bit();
        let may_be_known = self.name_bits & bit != 0;
        self.name_bits |= bit;
        self.live += 1;
        // The name that it replaces is static, and so has nothing to free.
        std::mem::forget(std::mem::replace(&mut slot.name, name));
        if may_be_known {
            self.look_for_repeat();
        }
        &mut self.items[place]
    }

    fn prepare_slot(&mut self) {
        match self.items.get_mut(self.live) {
            Some(slot) => (slot.name, slot.details) = (Name::EMPTY, None),
            None => self.items.push(Attribute::new(Name::EMPTY, Value::Null)),
        }
    }

    #[inline(never)]
    fn look_for_repeat(&mut self) {
        // Past so many, one check of all names at the end is quicker.
        const FEW: usize = 24;
        let Some((last, earlier)) = self.split_last() else { return };
        self.may_repeat |=
            earlier.len() > FEW || earlier.iter().any(|known| known.name == last.name);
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
        self.items.truncate(self.live);
        self.items.retain(keep);
        self.live = self.items.len();
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        (self.live, self.name_bits, self.may_repeat) = (0, 0, false);
    }

    /// The [bits](super::Name::bit) of all names, and perhaps more.
    #[inline(always)]
    pub(crate) fn name_bits(&self) -> u64 {
        self.name_bits
    }

    /// False only if all names differ.
    #[inline(always)]
    pub(crate) fn may_repeat(&self) -> bool {
        self.may_repeat
    }

    pub(crate) fn into_owned(mut self) -> AttributeList<'static> {
        self.items.truncate(self.live);
        let Self { items, live, name_bits, may_repeat } = self;
        let items = items.into_iter().map(Attribute::into_owned).collect();
        AttributeList { items, live, name_bits, may_repeat }
    }

    /// An empty list with this one's buffers, free to borrow from something else. The standard library
    /// collects in place when only a lifetime differs.
    #[inline]
    pub(crate) fn recycle<'b>(self, budget: &mut SpareBudget) -> AttributeList<'b> {
        let spare = |Attribute { name, value, details }: Attribute<'a>| {
            let value = if value.owns_nothing() {
                std::mem::forget(value);
                Value::Null
            } else {
                value.into_spare(budget)
            };
            Attribute { name, value, details }
        };
        AttributeList { items: self.items.into_iter().map(spare).collect(), ..AttributeList::new() }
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
        Self { items: self.to_vec(), ..*self }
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
