//! Structs, lists and maps.

use super::entries::Entries;
use super::{Filling, Presence, Publisher, Slot, Unticked};
use crate::model::{Edit, Field, GroupKind, LeafKind, LeftOut, Object, Part, Shape};
use crate::value::Value;

/// A list or map with more rows is one input of JSON text: no person edits so many by hand.
pub(super) const MAX_ROWS: usize = 500;

/// A row to publish.
struct Row<'r> {
    key: Option<&'r str>,
    value: Option<&'r Value<'r>>,
    filling: Filling,
    is_new: bool,
}

impl<'r> Row<'r> {
    fn filled(key: Option<&'r str>, value: &'r Value<'r>) -> Self {
        Self { key, value: value.non_null(), filling: Filling::Initial, is_new: false }
    }

    fn empty(filling: Filling) -> Self {
        Self { key: None, value: None, filling, is_new: false }
    }
}

impl Publisher<'_> {
    pub(super) fn optional(&mut self, inner: &Shape, mut slot: Slot<'_>) -> Part {
        if matches!(self.definitions.resolve(inner), Shape::Leaf(_)) {
            return self.part(inner, slot);
        }
        if self.is_removing(slot.name) {
            slot.value = None;
        }
        if slot.value.is_none() && !self.is_adding_to(slot.name) {
            slot.filling = Filling::Blank;
        }
        slot.unticked = self.unticked_in(inner, slot.value);
        let mut part = self.part(inner, slot.conditional());
        if let Part::Group(group) = &mut part {
            group.can_remove = slot.value.is_some() && group.kind == GroupKind::Object;
            // Emptied, it is cleared, where a PATCH that does not name it leaves it.
            if slot.value.is_some() || self.is_removing(slot.name) {
                group.field.left_out = LeftOut::Other;
            }
        }
        part
    }

    pub(super) fn object(&mut self, object: &Object, slot: Slot<'_>) -> Part {
        let entries = self.entries_of(object, slot);
        if matches!(slot.value, Some(Value::String(_))) || matches!(entries, Entries::Unnamed) {
            return self.json_text(slot);
        }
        let mut parts = Vec::new();
        for (place, member) in
            object.members().iter().enumerate().filter(|(_, member)| member.is_published)
        {
            let (name, value) = if member.is_flattened {
                (slot.name.to_owned(), slot.value)
            } else if object.is_positional {
                (
                    format!("{}[{place}]", slot.name),
                    slot.value.and_then(|tuple| tuple.as_list().get(place)),
                )
            } else {
                (
                    self.name_in(slot.name, member.name()),
                    slot.value.and_then(|value| member.value_in(value)),
                )
            };
            parts.push(self.member(member, &name, value, slot));
        }
        if let Entries::Named(map, entries) = entries {
            parts.push(self.entries(map, &entries, slot));
        }
        Part::Group(slot.group(GroupKind::Object, parts))
    }

    /// For a row or optional group, which is absent when nothing of it is sent.
    fn unticked_in(&self, shape: &Shape, value: Option<&Value<'_>>) -> Unticked {
        let Shape::Object(object) = self.definitions.non_null(shape) else {
            return Unticked::LeftOut;
        };
        let has_required = object.members().iter().any(|member| member.field.is_required());
        if value.is_some() && !has_required { Unticked::Sent } else { Unticked::LeftOut }
    }

    pub(super) fn list(&mut self, item: &Shape, slot: Slot<'_>) -> Part {
        let items = slot.value.map_or(&[][..], Value::as_list);
        match self.definitions.non_null(item) {
            Shape::Leaf(leaf)
                if self.definitions.is_repeated_input(item) || slot.field.choices().is_some() =>
            {
                return self.repeated(leaf, slot);
            }
            // A form cannot hold the place of a `false` or a `null`.
            Shape::Leaf(_) => return self.json_text(slot),
            _ if items.len() > MAX_ROWS || matches!(slot.value, Some(Value::String(_))) => {
                return self.json_text(slot);
            }
            _ if items.iter().any(|value| self.would_vanish(item, value, GroupKind::List)) => {
                return self.json_text(slot);
            }
            _ => {}
        }
        let kept = items
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.is_removing(&format!("{}[{index}]", slot.name)));
        let mut rows: Vec<Row<'_>> = kept.map(|(_, item)| Row::filled(None, item)).collect();
        if self.is_adding_to(slot.name) {
            rows.push(Row { is_new: true, ..Row::empty(Filling::Initial) });
        }
        let repeats = matches!(item, Shape::Named(id) if self.open.contains(id));
        if !repeats {
            let least = slot.field.min_items().unwrap_or(0).min(MAX_ROWS);
            rows.resize_with(rows.len().max(least), || Row::empty(slot.filling));
        }
        if rows.is_empty() && repeats {
            self.json_text(Slot { value: None, ..slot.conditional() });
        } else if rows.is_empty() {
            // It shows a client what a row has.
            rows.push(Row::empty(Filling::Blank));
        }
        self.rows(GroupKind::List, &rows, item, slot)
    }

    pub(super) fn map(&mut self, item: &Shape, slot: Slot<'_>) -> Part {
        let entries: Vec<(&str, &Value<'_>)> = match slot.value {
            Some(Value::Object(map)) => map.iter().collect(),
            Some(_) => return self.json_text(slot),
            None => Vec::new(),
        };
        let fits = |(key, value): &(&str, &Value<'_>)| {
            fits_a_name(key) && !self.would_vanish(item, value, GroupKind::Map)
        };
        if entries.len() > MAX_ROWS || !entries.iter().all(fits) {
            return self.json_text(slot);
        }
        let kept =
            entries.iter().filter(|(key, _)| !self.is_removing(&format!("{}.{key}", slot.name)));
        let mut rows: Vec<Row<'_>> =
            kept.map(|(key, value)| Row::filled(Some(key), value)).collect();
        if let Some(Edit::Add { group, key }) = self.edit
            && group == slot.name
            && !key.is_empty()
            && entries.iter().all(|(known, _)| known != key)
        {
            if !fits_a_name(key) {
                let with_key = Value::Object(
                    entries.iter().copied().chain([(key.as_str(), &Value::Null)]).collect(),
                );
                return self.json_text(Slot { value: Some(&with_key), ..slot });
            }
            rows.push(Row { key: Some(key), is_new: true, ..Row::empty(Filling::Initial) });
        }
        if rows.is_empty() {
            // No name can stand for a key that is yet to be chosen.
            self.json_text(Slot { value: None, ..slot.conditional() });
        }
        self.rows(GroupKind::Map, &rows, item, slot)
    }

    /// Whether a row would have only blank inputs, and so be absent. While a person adds and removes
    /// rows, a blank one is meant so.
    fn would_vanish(&self, item: &Shape, value: &Value<'_>, holder: GroupKind) -> bool {
        self.edit.is_none()
            && match (self.definitions.resolve(item), value) {
                (Shape::Nullable(_), Value::Null) => true,
                (Shape::Leaf(leaf), Value::Null) => leaf.kind == LeafKind::Json,
                // Its input is sent empty, and that has the map's key.
                (_, Value::Array(_)) if holder == GroupKind::Map => false,
                (Shape::List(_), Value::Array(items)) => items.is_empty(),
                (Shape::Map(_), Value::Object(entries)) => entries.is_empty(),
                _ => false,
            }
    }

    fn rows(&mut self, kind: GroupKind, rows: &[Row<'_>], item: &Shape, slot: Slot<'_>) -> Part {
        let least = slot.field.min_items().unwrap_or(0);
        let mut parts = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let name = match row.key {
                Some(key) => format!("{}.{key}", slot.name),
                None => format!("{}[{index}]", slot.name),
            };
            let field = row_field(slot.field, row.key);
            let presence = if index < least { slot.presence } else { Presence::Conditional };
            let inner = Slot {
                name: &name,
                field: &field,
                value: row.value,
                presence,
                filling: row.filling,
                unticked: self.unticked_in(item, row.value),
            };
            // A new row's inputs are shown even if its type contains itself.
            let part = match item {
                Shape::Named(id) if row.is_new => self.opened(*id, inner),
                _ => self.part(item, inner),
            };
            let mut group = inner.group(GroupKind::Row, vec![part]);
            group.can_remove = rows.len() > least && row.filling == Filling::Initial;
            group.is_new = row.is_new;
            // A row of boxes that are all unticked has no input that a browser sends.
            if row.filling == Filling::Initial {
                group.field.left_out = LeftOut::Other;
            }
            parts.push(Part::Group(group));
        }
        let mut group = slot.group(kind, parts);
        group.can_add = slot.field.max_items().is_none_or(|most| rows.len() < most);
        if slot.value.is_some() {
            group.field.left_out = LeftOut::Other;
        }
        Part::Group(group)
    }
}

/// A row has the constraints on values of the field that holds it.
pub(super) fn row_field(owner: &Field, key: Option<&str>) -> Field {
    let mut field = owner.clone().without_item_limits();
    field.label = key.map(Into::into);
    field.fieldset = None;
    field.is_required = false;
    // Only its input says that a map has a key.
    field.left_out = if key.is_some() { LeftOut::Other } else { LeftOut::Null };
    field
}

pub(super) fn fits_a_name(key: &str) -> bool {
    !key.is_empty()
        && !key.starts_with('_')
        && !key.contains(['.', '[', ']', '"'])
        && !key.contains(char::is_control)
}
