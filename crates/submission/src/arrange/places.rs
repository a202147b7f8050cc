//! Where in a body some fields were written, for the pointers of violations.

use std::collections::HashMap;

use relmap_core::__private::shape::Input;

use super::piece::{Piece, Rest};
use crate::decode::Decoded;
use crate::name::{Step, and_holders, to_pointer};

/// Follows an arrangement, and notes the places of the fields that are asked for.
pub(crate) struct Places<'a> {
    decoded: Decoded<'a>,
    /// By name: those fields and all that holds them. `None` until one is found.
    wanted: HashMap<String, Option<Place>>,
    /// The name of the current value.
    name: String,
    /// The length that `name` had before each step.
    steps: Vec<usize>,
}

#[derive(Clone)]
struct Place {
    pointer: String,
    inside: Inside,
}

/// How what lies inside a value was written.
#[derive(Clone)]
enum Inside {
    /// Nested, as in JSON.
    Nested,
    /// By names that start with this.
    Named(String),
    /// In no way that a pointer can follow.
    Hidden,
}

impl<'a> Places<'a> {
    pub(crate) fn of<'n>(names: impl Iterator<Item = &'n str>, decoded: Decoded<'a>) -> Self {
        let wanted = names.flat_map(and_holders).map(|name| (name.to_owned(), None)).collect();
        Self { decoded, wanted, name: String::new(), steps: Vec::new() }
    }

    /// `pieces` have taken the step already. There are none inside a whole value.
    #[cold]
    pub(super) fn enter(&mut self, step: Step<'_>, written: Step<'_>, pieces: &[Piece<'_>]) {
        let outer = self.name.len();
        self.steps.push(outer);
        step.append_to(&mut self.name);
        if !self.wanted.contains_key(&self.name) {
            return;
        }
        // A blank input beside others is only a mark, such as the hidden one before a box.
        let first = pieces.iter().find(|piece| !piece.is_blank()).or(pieces.first());
        let place = match first.and_then(|piece| Some((piece.origin? as usize, piece.rest))) {
            Some((origin, Rest::Name(rest))) => self.named(origin, rest),
            Some((origin, _)) => self.value(origin, pieces.len()),
            None => self.inside(&self.name[..outer], written),
        };
        self.wanted.insert(self.name.clone(), Some(place));
    }

    #[cold]
    pub(super) fn leave(&mut self) {
        self.name.truncate(self.steps.pop().unwrap_or(0));
    }

    /// Notes that the current value was JSON text or a URL, which no pointer leads into.
    #[cold]
    pub(super) fn hide_inside(&mut self) {
        if let Some(Some(place)) = self.wanted.get_mut(&self.name) {
            place.inside = Inside::Hidden;
        }
    }

    fn named(&self, origin: usize, rest: &str) -> Place {
        let whole = self.decoded.values.get(origin).map_or("", |(name, _)| name);
        let prefix = whole.strip_suffix(rest).unwrap_or(whole);
        Place {
            pointer: self.decoded.absent_field(prefix),
            inside: Inside::Named(prefix.to_owned()),
        }
    }

    fn value(&self, origin: usize, count: usize) -> Place {
        let is_linkage =
            self.decoded.entry(origin).is_some_and(|entry| entry.target_types.is_some());
        let is_text = self
            .decoded
            .values
            .get(origin)
            .is_some_and(|(_, value)| matches!(value, Input::Text(_)));
        let inside =
            if count == 1 && !is_linkage && !is_text { Inside::Nested } else { Inside::Hidden };
        Place { pointer: self.decoded.pointer(origin), inside }
    }

    fn inside(&self, outer: &str, written: Step<'_>) -> Place {
        match self.wanted.get(outer).and_then(Option::as_ref) {
            Some(place @ Place { inside: Inside::Hidden, .. }) => place.clone(),
            place => {
                let outer = place.map_or("", |place| &place.pointer);
                Place {
                    pointer: format!("{outer}{}", written.to_pointer()),
                    inside: Inside::Nested,
                }
            }
        }
    }

    /// The pointer to the field `name`, or to where it would be beside those that were sent, and on
    /// along `inner`. `None` when nothing of its top-level field was sent.
    pub(crate) fn pointer(&self, name: &str, inner: &str) -> Option<String> {
        let (holder, place) = and_holders(name)
            .find_map(|holder| Some((holder, self.wanted.get(holder)?.as_ref()?)))?;
        let rest = &name[holder.len()..];
        Some(match &place.inside {
            Inside::Nested => [&place.pointer, &to_pointer(rest), inner].concat(),
            Inside::Named(prefix) => self.decoded.absent_field(&[prefix, rest].concat()),
            Inside::Hidden => place.pointer.clone(),
        })
    }
}
