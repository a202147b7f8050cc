use std::cell::OnceCell;

use bumpalo::Bump;
use relmap_core::__private::shape::{Input, Pair};
use relmap_core::format::{Body, Entry, pointer_step};

/// Owns what a body's values borrow, apart from the body.
pub(crate) struct Storage {
    pub(crate) arena: Bump,
    envelope: OnceCell<Body>,
}

impl Storage {
    #[inline]
    pub(crate) fn for_body(length: usize) -> Self {
        /// Enough for most bodies, both decoded and arranged.
        const BYTES_PER_BYTE: usize = 8;
        const MAX_GUESS: usize = 1 << 20;
        Self {
            arena: Bump::with_capacity(length.saturating_mul(BYTES_PER_BYTE).min(MAX_GUESS)),
            envelope: OnceCell::new(),
        }
    }
}

/// A request's values, under the names that the client gave them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Decoded<'a> {
    /// In order. A name may repeat.
    pub(crate) values: &'a [Pair<'a>],
    pub(crate) medium: Medium,
    /// What a format's reader made of a body. `values` are its entries, then its links, then its id.
    pub(crate) envelope: Option<&'a Body>,
}

/// What the values came in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    /// JSON, where values have types and an empty string is a string.
    Json,
    /// A form encoding, where all is text and an empty input is no value.
    Form,
    /// The URL's query, which is a form encoding too.
    Query,
}

impl Medium {
    pub(crate) fn is_form(self) -> bool {
        self != Self::Json
    }
}

impl<'a> Decoded<'a> {
    pub(super) fn new(values: &'a [Pair<'a>], medium: Medium) -> Self {
        Self { values, medium, envelope: None }
    }

    pub(super) fn of_envelope(body: Body, storage: &'a Storage) -> Self {
        let body = storage.envelope.get_or_init(|| body);
        let pair = |entry: &'a Entry| {
            (entry.name.as_str(), Input::from_value(&entry.value, &storage.arena))
        };
        let values: Vec<Pair<'a>> =
            body.entries.iter().chain(&body.links).chain(&body.id).map(pair).collect();
        let medium = if body.is_form { Medium::Form } else { Medium::Json };
        Self { values: storage.arena.alloc_slice_copy(&values), medium, envelope: Some(body) }
    }

    /// The reader's entry for the value at `index`.
    pub(crate) fn entry(&self, index: usize) -> Option<&'a Entry> {
        let body = self.envelope?;
        body.entries.iter().chain(&body.links).chain(&body.id).nth(index)
    }

    /// The JSON pointer to the value at `index`.
    pub(crate) fn pointer(&self, index: usize) -> String {
        match self.entry(index) {
            Some(entry) => entry.pointer.clone(),
            None => self.values.get(index).map(|(name, _)| pointer_step(name)).unwrap_or_default(),
        }
    }

    /// The pointer to where a field of this name would be.
    pub(crate) fn absent_field(&self, name: &str) -> String {
        self.envelope.map_or(pointer_step as fn(&str) -> String, |body| body.absent_field)(name)
    }
}
