//! Keeping a value's buffers after what it borrowed is gone.

use std::borrow::Cow;

use super::Value;

/// How many more bytes of buffers may be kept, so that one large value is not held for good.
#[derive(Debug)]
pub(crate) struct SpareBudget(usize);

impl SpareBudget {
    pub(crate) const fn new(bytes: usize) -> Self {
        Self(bytes)
    }

    #[inline]
    pub(crate) fn spend(&mut self, bytes: usize) -> bool {
        let left = self.0.checked_sub(bytes);
        self.0 = left.unwrap_or(self.0);
        left.is_some()
    }
}

impl Value<'_> {
    /// Something to [overwrite](Self::overwriter), with no content and no borrow. The standard library
    /// collects in place when only a lifetime differs, so lists and maps survive.
    #[inline]
    pub(crate) fn into_spare<'b>(self, budget: &mut SpareBudget) -> Value<'b> {
        match self {
            Self::String(Cow::Owned(mut text)) if budget.spend(text.capacity()) => {
                text.clear();
                text.into()
            }
            Self::Array(items) if budget.spend(items.capacity() * size_of::<Self>()) => {
                spare_list(items, budget)
            }
            Self::Object(map) => map.into_spare(budget).map_or_else(Value::default, Value::Object),
            other => {
                other.discard();
                Value::Null
            }
        }
    }
}

fn spare_list<'b>(items: Vec<Value<'_>>, budget: &mut SpareBudget) -> Value<'b> {
    Value::Array(items.into_iter().map(|item| item.into_spare(budget)).collect())
}

/// The buffer of the id that a resource had before it was cleared. It is no part of the resource.
#[derive(Debug)]
pub(crate) struct SpareId(String);

impl SpareId {
    pub(crate) const NONE: Self = Self(String::new());
    /// A longer id is rare, and is not held for good.
    const MAX_BYTES: usize = 256;

    /// Leaves `id` null.
    #[inline(always)]
    pub(crate) fn take_from(&mut self, id: &mut Value<'_>) {
        if !id.owns_nothing() {
            self.keep(id);
        }
        id.set_with(Value::default);
    }

    fn keep(&mut self, id: &mut Value<'_>) {
        if let Value::String(Cow::Owned(text)) = id
            && text.capacity() <= Self::MAX_BYTES
        {
            std::mem::swap(&mut self.0, text);
            self.0.clear();
        }
    }

    /// Makes `id` something to overwrite.
    #[inline(always)]
    pub(crate) fn lend_to(&mut self, id: &mut Value<'_>) {
        if self.0.capacity() > 0 {
            id.set_with(|| std::mem::take(&mut self.0).into());
        }
    }
}

impl Clone for SpareId {
    fn clone(&self) -> Self {
        Self::NONE
    }
}

impl PartialEq for SpareId {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
