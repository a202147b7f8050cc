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
    /// Frees all but the buffers that the budget has room for, and empties those.
    #[inline(always)]
    pub(crate) fn keep_buffers(&mut self, budget: &mut SpareBudget) {
        match self {
            Self::String(Cow::Owned(text)) if budget.spend(text.capacity()) => text.clear(),
            _ if self.owns_nothing() => {}
            _ => self.keep_inner_buffers(budget),
        }
    }

    fn keep_inner_buffers(&mut self, budget: &mut SpareBudget) {
        let is_kept = match self {
            Self::Array(items) if budget.spend(items.capacity() * size_of::<Self>()) => {
                items.iter_mut().for_each(|item| item.keep_buffers(budget));
                true
            }
            Self::Object(map) => map.keep_buffers(budget),
            _ => false,
        };
        if !is_kept {
            *self = Self::Null;
        }
    }

    /// After [`keep_buffers`](Self::keep_buffers): something to [overwrite](Self::overwriter), with no
    /// borrow. It frees nothing, so that each value is rewritten where it lies: the standard library
    /// collects in place when only a lifetime differs.
    #[inline(always)]
    pub(crate) fn into_spare(self) -> Value<'static> {
        match self {
            Self::String(Cow::Owned(text)) => text.into(),
            Self::Array(items) => Value::Array(spare_list(items)),
            Self::Object(map) => Value::Object(map.into_spare()),
            owns_nothing => {
                std::mem::forget(owns_nothing);
                Value::Null
            }
        }
    }
}

fn spare_list(items: Vec<Value<'_>>) -> Vec<Value<'static>> {
    items.into_iter().map(Value::into_spare).collect()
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
            id.set_with(|| String::new().into());
            if let Value::String(Cow::Owned(text)) = id {
                std::mem::swap(text, &mut self.0);
            }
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
