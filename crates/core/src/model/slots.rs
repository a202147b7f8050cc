use std::fmt;
use std::ops::{Deref, DerefMut};

/// A list that keeps its items when cleared, so that the next member of a collection is mapped
/// into their buffers and allocates nothing.
pub(crate) struct Slots<T> {
    items: Vec<T>,
    live: usize,
}

impl<T> Slots<T> {
    pub(crate) const fn new() -> Self {
        Self { items: Vec::new(), live: 0 }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.live = 0;
    }

    #[inline]
    pub(crate) fn reserve(&mut self, total: usize) {
        if self.items.capacity() < total {
            self.items.reserve_exact(total - self.items.len());
        }
    }

    pub(crate) fn buffer_size(&self) -> usize {
        self.items.capacity() * size_of::<T>()
    }

    /// Appends an item, which the caller must reset: it is an old one if there is any.
    #[inline]
    pub(crate) fn reuse(&mut self, fresh: impl FnOnce() -> T) -> &mut T {
        if self.live == self.items.len() {
            self.items.push(fresh());
        }
        self.live += 1;
        &mut self.items[self.live - 1]
    }

    pub(crate) fn push(&mut self, item: T) {
        self.items.truncate(self.live);
        self.items.push(item);
        self.live += 1;
    }

    pub(crate) fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.items.truncate(self.live);
        self.items.retain(keep);
        self.live = self.items.len();
    }

    /// Converts the live items and drops the rest.
    pub(crate) fn map<U>(mut self, convert: impl FnMut(T) -> U) -> Slots<U> {
        self.items.truncate(self.live);
        self.items.into_iter().map(convert).collect::<Vec<U>>().into()
    }

    /// Converts every item and leaves none live. When only a lifetime differs, the standard
    /// library collects in place, so the buffer survives.
    pub(crate) fn recycle<U>(self, convert: impl FnMut(T) -> U) -> Slots<U> {
        Slots { items: self.items.into_iter().map(convert).collect(), live: 0 }
    }
}

impl<T> From<Vec<T>> for Slots<T> {
    fn from(items: Vec<T>) -> Self {
        Self { live: items.len(), items }
    }
}

impl<T> Deref for Slots<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items[..self.live]
    }
}

impl<T> DerefMut for Slots<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.live]
    }
}

impl<T: Clone> Clone for Slots<T> {
    fn clone(&self) -> Self {
        self.to_vec().into()
    }
}

impl<T: PartialEq> PartialEq for Slots<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: fmt::Debug> fmt::Debug for Slots<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
