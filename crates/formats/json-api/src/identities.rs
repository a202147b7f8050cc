//! Numbers each (type, id) in order of first appearance.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::num::NonZeroUsize;
use std::ops::Range;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use indexmap::IndexSet;
use relmap_core::format::WriteContext;
use relmap_core::{Name, Number, Resource, Value};

const BLOCK: u64 = 8;

/// An index plus one, so that a vacant slot takes no more room than a full one.
type Slot = Option<NonZeroUsize>;

#[derive(PartialEq, Eq, Hash)]
struct BlockKey {
    type_index: usize,
    block: u64,
}

/// An identity whose id is no number.
struct Text {
    type_index: usize,
    /// Its place in [`Texts::ids`].
    id: Range<usize>,
    slot: Slot,
}

/// The ids lie end to end, so that none needs an allocation of its own.
#[derive(Default)]
struct Texts {
    ids: Vec<u8>,
    table: HashTable<Text>,
    hasher: RandomState,
}

impl Text {
    #[inline]
    fn key<'i>(&self, ids: &'i [u8]) -> (usize, &'i [u8]) {
        (self.type_index, &ids[self.id.clone()])
    }
}

impl Texts {
    fn slot(&mut self, type_index: usize, id: &str) -> &mut Slot {
        let Self { ids, table, hasher } = self;
        let key = (type_index, id.as_bytes());
        let is_same = |known: &Text| known.key(ids) == key;
        let entry =
            table.entry(hasher.hash_one(key), is_same, |known| hasher.hash_one(known.key(ids)));
        let entry = entry.or_insert_with(|| {
            let start = ids.len();
            ids.extend_from_slice(id.as_bytes());
            Text { type_index, id: start..ids.len(), slot: None }
        });
        &mut entry.into_mut().slot
    }

    fn find(&self, type_index: usize, id: &str) -> Slot {
        let key = (type_index, id.as_bytes());
        self.table.find(self.hasher.hash_one(key), |known| known.key(&self.ids) == key)?.slot
    }

    fn reserve(&mut self, more: usize) {
        const UUID_BYTES: usize = 36;
        let Self { ids, table, hasher } = self;
        table.reserve(more, |known| hasher.hash_one(known.key(ids)));
        ids.reserve(more * UUID_BYTES);
    }
}

/// Most ids are small numbers, which need no text.
#[derive(Default)]
pub(crate) struct Identities {
    types: IndexSet<Name, RandomState>,
    /// Neighbouring numbers share a block, since a database's ids come in runs and a table with an
    /// entry for each would outgrow the processor's cache.
    numbers: HashMap<BlockKey, [Slot; BLOCK as usize]>,
    count: usize,
    texts: Texts,
}

impl Identities {
    /// The resource's index, which is the next free one if it is new.
    #[inline]
    pub(crate) fn index(&mut self, resource: &Resource<'_>, context: &WriteContext<'_>) -> usize {
        let type_index = match self.type_index(resource.type_name()) {
            Some(index) => index,
            None => self.add_type(resource.type_name()),
        };
        let slot = match number(resource) {
            Some(id) => {
                let key = BlockKey { type_index, block: id / BLOCK };
                let block = self.numbers.entry(key).or_default();
                &mut block[(id % BLOCK) as usize]
            }
            None => self.texts.slot(type_index, &text(resource, context)),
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
        let type_index = self.type_index(resource.type_name())?;
        let slot = match number(resource) {
            Some(id) => {
                let block = self.numbers.get(&BlockKey { type_index, block: id / BLOCK })?;
                block[(id % BLOCK) as usize]
            }
            None => self.texts.find(type_index, &text(resource, context)),
        };
        slot.map(|ordinal| ordinal.get() - 1)
    }

    /// Makes room for `more` identities like those so far.
    pub(crate) fn reserve(&mut self, more: usize) {
        if self.texts.table.is_empty() {
            self.numbers.reserve(more / BLOCK as usize)
        } else {
            self.texts.reserve(more)
        }
    }

    /// A document usually has so few types that comparing beats hashing.
    #[inline(always)]
    fn type_index(&self, name: &Name) -> Option<usize> {
        let among_first = self.types.iter().take(8).position(|known| known == name);
        among_first.or_else(|| self.types.get_index_of(name))
    }

    fn add_type(&mut self, name: &Name) -> usize {
        let (index, _) = self.types.insert_full(name.clone());
        index
    }
}

/// `7` and `"7"` are one id.
#[inline(always)]
fn number(resource: &Resource<'_>) -> Option<u64> {
    match resource.id()? {
        Value::String(text) if text == "0" || !text.starts_with(['0', '+']) => text.parse().ok(),
        id => id.as_number().and_then(Number::as_u64),
    }
}

fn text<'r>(resource: &'r Resource<'_>, context: &WriteContext<'_>) -> Cow<'r, str> {
    match resource.id() {
        Some(id) => id.to_text(),
        None => resource.href().map(|href| context.url(href)).unwrap_or_default(),
    }
}
