//! What a document had that the model has no place for.

use compact_str::CompactString;

use crate::text::pointer_step;
use crate::value::{Map, Value};

/// What one part of a document had beyond the model: members that relmap does not know, and its own
/// spelling of those that it does. The format that read the part writes them back, and others
/// leave them out.
///
/// Each is at a path of keys below the JSON that the format writes for the part.
#[derive(Debug, Clone, PartialEq)]
pub struct Kept {
    family: &'static str,
    is_repeat: bool,
    changes: Vec<Change>,
}

#[derive(Debug, Clone, PartialEq)]
struct Change {
    path: Box<[CompactString]>,
    action: Action,
}

#[derive(Debug, Clone, PartialEq)]
enum Action {
    Unknown(Value<'static>),
    UnknownItem(Value<'static>),
    Spelled(Value<'static>),
    SpelledItem(Value<'static>),
    Absent,
}

impl Kept {
    /// Nothing yet. `family` names the formats that can write it back, such as `hal`.
    #[inline]
    pub const fn new(family: &'static str) -> Self {
        Self { family, is_repeat: false, changes: Vec::new() }
    }

    /// For a part that only repeats what is kept elsewhere, and which `family` must not write again.
    pub const fn repeat(family: &'static str) -> Self {
        Self { family, is_repeat: true, changes: Vec::new() }
    }

    /// The formats that can write it back.
    pub fn family(&self) -> &'static str {
        self.family
    }

    /// Whether it was made by [`repeat`](Self::repeat).
    pub fn is_repeat(&self) -> bool {
        self.is_repeat
    }

    /// Whether there is nothing to write back.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && !self.is_repeat
    }

    /// The members that the model does not have, each with its JSON pointer below the part.
    pub fn unknown_members(&self) -> impl Iterator<Item = (String, &Value<'static>)> {
        self.changes.iter().filter_map(|change| match &change.action {
            Action::Unknown(value) | Action::UnknownItem(value) => {
                Some((change.path.iter().map(|key| pointer_step(key)).collect(), value))
            }
            Action::Spelled(_) | Action::SpelledItem(_) | Action::Absent => None,
        })
    }

    /// Keeps a member that the model does not have.
    pub fn unknown(&mut self, path: &[&str], value: Value<'static>) {
        self.push(path, Action::Unknown(value));
    }

    /// Keeps an item of the array at `path` that the model does not have.
    pub fn unknown_item(&mut self, path: &[&str], item: Value<'static>) {
        self.push(path, Action::UnknownItem(item));
    }

    /// Keeps the document's own spelling of what the model has. `None` means that it had no such
    /// member, and is to be given none.
    pub fn spelled(&mut self, path: &[&str], value: Option<Value<'static>>) {
        self.push(path, value.map_or(Action::Absent, Action::Spelled));
    }

    /// Keeps the document's own spelling of an item of the array at `path`, which the model has but
    /// the format is not to write.
    pub fn spelled_item(&mut self, path: &[&str], item: Value<'static>) {
        self.push(path, Action::SpelledItem(item));
    }

    /// The member that is kept at `path`, whether or not the model has it too.
    pub fn member(&self, path: &[&str]) -> Option<&Value<'static>> {
        self.changes.iter().rev().find_map(|change| match &change.action {
            Action::Unknown(value) | Action::Spelled(value) if *change.path == *path => Some(value),
            _ => None,
        })
    }

    fn push(&mut self, path: &[&str], action: Action) {
        self.changes.push(Change { path: path.iter().map(|key| (*key).into()).collect(), action });
    }

    pub(crate) fn extend(&mut self, other: Self) {
        self.changes.extend(other.changes);
    }

    /// `self`, if `family` can write it back.
    #[inline]
    pub fn of(&self, family: &str) -> Option<&Self> {
        (self.family == family).then_some(self)
    }

    /// Call it when the part changes, which may outdate its spellings.
    pub(crate) fn forget_spellings(&mut self) {
        self.is_repeat = false;
        self.changes
            .retain(|change| matches!(change.action, Action::Unknown(_) | Action::UnknownItem(_)));
    }

    /// Puts everything back into what was written for the part.
    pub(crate) fn restore(&self, written: &mut Value<'_>) {
        for Change { path, action } in &self.changes {
            match action {
                Action::Unknown(value) | Action::Spelled(value) => {
                    if let Some(place) = make_place(written, path) {
                        *place = value.clone();
                    }
                }
                Action::UnknownItem(item) | Action::SpelledItem(item) => {
                    match make_place(written, path) {
                        Some(Value::Array(items)) => items.push(item.clone()),
                        Some(vacant) => *vacant = Value::Array(vec![item.clone()]),
                        None => {}
                    }
                }
                Action::Absent => remove(written, path),
            }
        }
    }
}

/// The value at `path`, with the objects on the way made as needed.
fn make_place<'p, 'v>(
    mut value: &'p mut Value<'v>,
    path: &[CompactString],
) -> Option<&'p mut Value<'v>> {
    for key in path {
        if value.is_null() {
            *value = Map::new().into();
        }
        let Value::Object(members) = value else { return None };
        if members.get(key).is_none() {
            members.insert(key.to_string(), Value::Null);
        }
        value = members.get_mut(key)?;
    }
    Some(value)
}

fn remove(value: &mut Value<'_>, path: &[CompactString]) {
    let (Value::Object(members), [key, rest @ ..]) = (value, path) else { return };
    let Some(member) = members.get_mut(key) else { return };
    if rest.is_empty() {
        let others =
            std::mem::take(members).into_entries().filter(|(other, _)| other != key.as_str());
        *members = others.collect();
    } else {
        remove(member, rest);
    }
}

/// A place for a [`Kept`] that is no part of its owner's equality: it tells where that came from,
/// and not what it means.
#[derive(Debug, Clone, Default)]
pub(crate) struct KeptSlot(Option<Box<Kept>>);

impl KeptSlot {
    pub(crate) fn new(kept: Kept) -> Self {
        Self(Some(Box::new(kept)))
    }

    #[inline]
    pub(crate) fn get(&self) -> Option<&Kept> {
        self.0.as_deref()
    }

    #[inline]
    pub(super) fn forget_spellings(&mut self) {
        if let Some(kept) = &mut self.0 {
            kept.forget_spellings();
        }
    }
}

impl PartialEq for KeptSlot {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
