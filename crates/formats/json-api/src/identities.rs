//! Numbers each (type, id) in order of first appearance.

use std::num::NonZeroUsize;

use compact_str::CompactString;
use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;
use relmap_core::format::WriteContext;
use relmap_core::{Name, Number, Resource, Value};

const BLOCK: u64 = 8;

/// Most ids are small numbers, which need no text. Each key starts with its type's index, and each
/// value is an index plus one.
#[derive(Default)]
pub(crate) struct Identities {
    types: IndexSet<Name, RandomState>,
    /// Neighbouring numbers share a block, since a database's ids come in runs and a table with an
    /// entry for each would outgrow the processor's cache.
    numbers: HashMap<(usize, u64), [Option<NonZeroUsize>; BLOCK as usize]>,
    count: usize,
    texts: HashMap<(usize, CompactString), Option<NonZeroUsize>>,
}

impl Identities {
    /// The resource's index, which is the next free one if it is new.
    #[inline]
    pub(crate) fn index(&mut self, resource: &Resource<'_>, context: &WriteContext<'_>) -> usize {
        let kind = self
            .type_index(resource.type_name())
            .unwrap_or_else(|| self.types.insert_full(resource.type_name().clone()).0);
        let slot = match number(resource) {
            Some(id) => {
                &mut self.numbers.entry((kind, id / BLOCK)).or_default()[(id % BLOCK) as usize]
            }
            None => self.texts.entry((kind, text(resource, context))).or_default(),
        };
        let ordinal = *slot.get_or_insert(NonZeroUsize::MIN.saturating_add(self.count));
        self.count = self.count.max(ordinal.get());
        ordinal.get() - 1
    }

    pub(crate) fn find(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
    ) -> Option<usize> {
        let kind = self.type_index(resource.type_name())?;
        let slot = match number(resource) {
            Some(id) => self.numbers.get(&(kind, id / BLOCK))?[(id % BLOCK) as usize],
            None => *self.texts.get(&(kind, text(resource, context)))?,
        };
        slot.map(|ordinal| ordinal.get() - 1)
    }

    /// Makes room for `more` identities like those so far.
    pub(crate) fn reserve(&mut self, more: usize) {
        if self.texts.is_empty() {
            self.numbers.reserve(more / BLOCK as usize)
        } else {
            self.texts.reserve(more)
        }
    }

    /// A document usually has so few types that comparing beats hashing.
    #[inline]
    fn type_index(&self, name: &Name) -> Option<usize> {
        self.types
            .iter()
            .take(8)
            .position(|known| known == name)
            .or_else(|| self.types.get_index_of(name))
    }
}

/// `7` and `"7"` are one id.
#[inline]
fn number(resource: &Resource<'_>) -> Option<u64> {
    match resource.id()? {
        Value::String(text) if text == "0" || !text.starts_with(['0', '+']) => text.parse().ok(),
        id => id.as_number().and_then(Number::as_u64),
    }
}

fn text(resource: &Resource<'_>, context: &WriteContext<'_>) -> CompactString {
    let url = || resource.href().map(|href| context.url(href));
    resource.id().map(Value::to_text).or_else(url).unwrap_or_default().into()
}
