use std::fmt;
use std::ops::Deref;

use super::Attribute;

/// A resource's attributes. It notes what it can about each as it is added, where for a derived
/// mapper all of that is constant, so that clearing and checking need not look at them again.
#[derive(Clone)]
pub(crate) struct AttributeList<'a> {
    items: Vec<Attribute<'a>>,
    name_bits: u64,
    may_repeat: bool,
    may_own: bool,
}

impl<'a> AttributeList<'a> {
    #[inline]
    pub(crate) const fn new() -> Self {
        Self { items: Vec::new(), name_bits: 0, may_repeat: false, may_own: false }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, attribute: Attribute<'a>) {
        let bit = attribute.name.bit();
        self.may_repeat |= self.name_bits & bit != 0;
        self.name_bits |= bit;
        self.may_own |= !(attribute.name.is_static()
            && attribute.value.owns_nothing()
            && attribute.details.is_none());
        self.items.push(attribute);
    }

    #[inline(always)]
    pub(crate) fn reserve(&mut self, total: usize) {
        if self.items.capacity() < total {
            self.items.reserve_exact(total - self.items.len());
        }
    }

    pub(crate) fn retain(&mut self, keep: impl FnMut(&Attribute<'a>) -> bool) {
        self.items.retain(keep);
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        if self.may_own {
            self.items.clear();
        }
        // No destructor has anything to do.
        while let Some(attribute) = self.items.pop() {
            std::mem::forget(attribute);
        }
        self.name_bits = 0;
        self.may_repeat = false;
        self.may_own = false;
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

    /// The standard library collects in place, so the buffer survives.
    pub(crate) fn into_owned<'b>(self) -> AttributeList<'b> {
        let Self { items, name_bits, may_repeat, .. } = self;
        AttributeList {
            may_own: !items.is_empty(),
            items: items.into_iter().map(Attribute::into_owned).collect(),
            name_bits,
            may_repeat,
        }
    }
}

impl<'a> Deref for AttributeList<'a> {
    type Target = [Attribute<'a>];

    #[inline(always)]
    fn deref(&self) -> &[Attribute<'a>] {
        &self.items
    }
}

impl PartialEq for AttributeList<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.items == other.items
    }
}

impl fmt::Debug for AttributeList<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items.fmt(f)
    }
}
