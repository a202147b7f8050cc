//! What a browser does to a form's inputs, and the hidden ones by which our pages make up for it.

use bumpalo::Bump;
use relmap_core::__private::runner::{Edit, body_values, too_many_values};
use relmap_core::__private::shape::{Input, Pair};
use relmap_core::format::reserved;
use relmap_core::{Error, Limits};

use super::decoded::Decoded;

/// Gathers the inputs of a form encoding, in order.
pub(super) struct Inputs<'a, 'l> {
    arena: &'a Bump,
    limits: &'l Limits,
    values: Vec<Pair<'a>>,
    /// How many open sections are, or lie in, that of a variant which was not picked.
    skipped_sections: usize,
}

impl<'a, 'l> Inputs<'a, 'l> {
    pub(super) fn new(arena: &'a Bump, limits: &'l Limits) -> Self {
        Self { arena, limits, values: Vec::new(), skipped_sections: 0 }
    }

    /// Browsers send each line break as CRLF, whatever was typed.
    pub(super) fn typed_text(&self, text: &'a str) -> Input<'a> {
        Input::Text(if text.contains("\r\n") {
            self.arena.alloc_str(&text.replace("\r\n", "\n"))
        } else {
            text
        })
    }

    pub(super) fn push(&mut self, name: &'a str, value: Input<'a>) -> Result<(), Error> {
        match (name, value) {
            (reserved::SECTION, Input::Text(picker))
                if picker.is_empty() || picker.contains('=') =>
            {
                self.section(picker)
            }
            _ if self.skipped_sections > 0 => {}
            (reserved::EXACT, Input::Text(exact)) => self.restore_digits(exact),
            // A name takes more to arrange than a place in JSON does.
            _ if self.values.len() >= body_values(self.limits) / 2 => {
                return Err(too_many_values(body_values(self.limits) / 2));
            }
            _ => self.values.push((name, value)),
        }
        Ok(())
    }

    fn section(&mut self, picker: &str) {
        if picker.is_empty() {
            self.skipped_sections = self.skipped_sections.saturating_sub(1);
            return;
        }
        let is_picked = match self.values.last() {
            Some((name, Input::Text(value))) => {
                picker.strip_prefix(name).and_then(|rest| rest.strip_prefix('=')) == Some(value)
            }
            _ => false,
        };
        if self.skipped_sections > 0 || !is_picked {
            self.skipped_sections += 1;
        }
    }

    /// Puts `exact` in place of the time before it, unless the person changed that.
    fn restore_digits(&mut self, exact: &'a str) {
        let Some((_, Input::Text(shown))) = self.values.last_mut() else { return };
        let Some(millis) = exact.rfind('.').and_then(|point| exact.get(..point + 4)) else {
            return;
        };
        // A browser leaves out trailing zeros, and then zero seconds.
        let unsent = millis.strip_prefix(*shown);
        if unsent.is_some_and(|unsent| {
            unsent.len() <= ":00.000".len() && unsent.bytes().all(|byte| b":.0".contains(&byte))
        }) {
            *shown = exact;
        }
    }

    pub(super) fn finish(self) -> &'a [Pair<'a>] {
        self.arena.alloc_slice_copy(&self.values)
    }
}

/// The change to the form's rows that a button asks for, in place of submitting it.
pub(crate) fn requested_edit(decoded: &Decoded<'_>) -> Option<Edit> {
    let values = Input::Object(decoded.values);
    if let Some(row) = values.get(reserved::REMOVE) {
        return Some(Edit::Remove(row.to_text().into()));
    }
    let group = values.get(reserved::ADD)?.to_text();
    let key = values
        .get(&format!("{}{group}", reserved::NEW_KEY))
        .map(Input::to_text)
        .unwrap_or_default();
    Some(Edit::Add { group: group.into(), key: key.trim().into() })
}
