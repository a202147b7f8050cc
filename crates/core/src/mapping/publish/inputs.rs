//! Single inputs.

use indexmap::map::Entry;

use super::{Filling, Presence, Publisher, Slot, Unticked};
use crate::model::{Field, GroupKind, InputKind, Leaf, LeafKind, LeftOut, Part};
use crate::value::Value;

impl Publisher<'_> {
    pub(super) fn leaf(&mut self, leaf: &Leaf, slot: Slot<'_>) -> Part {
        let mut field = slot.named_field().with_multiple(false);
        let value = slot.value.unwrap_or(&Value::Null);
        if leaf.is_json_text(value) && field.choices().is_none() {
            make_textarea(&mut field);
            // A type that takes strings too could not tell JSON text from one.
            field.is_json_text = leaf.kind != LeafKind::Composite;
            field.set_value(slot.value.map(|value| json_text(leaf, value)).into());
        } else {
            field.set_value(value.into());
        }
        self.input(field, slot)
    }

    /// One field that takes several values.
    pub(super) fn repeated(&mut self, leaf: &Leaf, slot: Slot<'_>) -> Part {
        let mut field = slot.named_field().with_multiple(true);
        let items = slot.value.map_or(&[][..], Value::as_list);
        if items.iter().chain([&Value::Null]).any(|item| leaf.is_json_text(item)) {
            make_textarea(&mut field);
            field.is_json_text = leaf.kind != LeafKind::Composite;
            let text = |item: &Value<'_>| json_text(leaf, item);
            field.set_value(slot.value.map(|_| items.iter().map(text).collect::<Vec<_>>()).into());
        } else {
            field.set_value(slot.value.into());
        }
        self.input(field, slot)
    }

    /// A whole nested value as one input, where it has no other form.
    pub(super) fn json_text(&mut self, slot: Slot<'_>) -> Part {
        let mut field =
            Field::new(slot.name, InputKind::Textarea).with_required(slot.field.is_required());
        field.label.clone_from(&slot.field.label);
        field.fieldset.clone_from(&slot.field.fieldset);
        field.set_value(slot.value.map(Value::to_text).into());
        self.input(field, slot)
    }

    /// A group whose inputs a person can ask for. Other clients send it as JSON text, or by its names.
    pub(super) fn unopened(&mut self, slot: Slot<'_>) -> Part {
        self.json_text(slot.conditional());
        let mut group = slot.group(GroupKind::Object, Vec::new());
        group.can_add = true;
        Part::Group(group)
    }

    pub(super) fn input(&mut self, mut field: Field, slot: Slot<'_>) -> Part {
        let is_known_box = field.kind == InputKind::Checkbox && slot.value.is_some();
        if slot.unticked == Unticked::Sent && is_known_box {
            field.left_out = LeftOut::Other;
        }
        if slot.filling == Filling::Blank {
            field.left_out = LeftOut::Null;
            // These two inputs cannot be empty.
            field.kind = match field.kind {
                InputKind::Range => InputKind::Number,
                InputKind::Color => InputKind::Text,
                other => other,
            };
        }
        let flat =
            field.clone().with_required(field.is_required() && slot.presence == Presence::Certain);
        match self.inputs.entry(field.name().to_string()) {
            Entry::Vacant(entry) => {
                entry.insert(flat);
            }
            Entry::Occupied(mut entry) => {
                let shared = shared(entry.get(), flat);
                entry.insert(shared);
            }
        }
        Part::Field(Box::new(field))
    }
}

fn make_textarea(field: &mut Field) {
    if field.kind == InputKind::Text {
        field.kind = InputKind::Textarea;
    }
}

/// A string is text that was sent and did not parse, unless the type takes any JSON.
fn json_text(leaf: &Leaf, value: &Value<'_>) -> Value<'static> {
    match value {
        Value::Null if leaf.kind != LeafKind::Json => Value::Null,
        Value::String(text) if leaf.kind != LeafKind::Json => text.to_string().into(),
        other => {
            let mut json = Vec::new();
            other.append_json(&mut json);
            String::from_utf8_lossy(&json).into_owned().into()
        }
    }
}

/// One field for a name that two variants have. What they do not agree on is left to the server.
fn shared(earlier: &Field, later: Field) -> Field {
    let value = earlier.value().or(later.value()).cloned();
    if earlier.clone().with_value(Value::Null) == later.clone().with_value(Value::Null) {
        return later.with_value(value);
    }
    let is_alike =
        earlier.kind() == later.kind() && earlier.choices().is_none() && later.choices().is_none();
    let kind = if is_alike { later.kind() } else { InputKind::Text };
    let is_multiple =
        matches!(value, Some(Value::Array(_))) || earlier.is_multiple() && later.is_multiple();
    let mut field = Field::new(later.name(), kind).with_multiple(is_multiple).with_value(value);
    field.label.clone_from(&earlier.label);
    field
}
