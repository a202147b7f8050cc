//! Enums with data: a field that picks the variant, and the inputs of each.

use bumpalo::Bump;

use super::{Publisher, Slot};
use crate::model::{Choice, Field, GroupKind, InputKind, Part, Union, Variant};
use crate::text::reserved;
use crate::value::{Input, Value};

impl Publisher<'_> {
    pub(super) fn union(&mut self, union: &Union, slot: Slot<'_>) -> Part {
        let arena = Bump::new();
        let picked = slot
            .value
            .and_then(|value| union.pick(Input::from_value(value, &arena), self.definitions));
        let mut parts = vec![self.picker(union, picked, slot)];
        for variant in &union.variants {
            let inner = match picked {
                Some(picked) if std::ptr::eq(picked, variant) => slot,
                _ => Slot { value: None, ..slot },
            };
            let content = self.content(union, variant, inner.conditional());
            parts.push(Part::Group(slot.group(GroupKind::Variant, Vec::from_iter(content))));
        }
        Part::Group(slot.group(GroupKind::Union, parts))
    }

    fn picker(&mut self, union: &Union, picked: Option<&Variant>, slot: Slot<'_>) -> Part {
        let name = match union.tagging.tag() {
            Some(tag) if !union.has_untagged() => self.name_in(slot.name, tag),
            _ if slot.name.is_empty() => reserved::VARIANT.to_owned(),
            None if !union.has_untagged() => slot.name.to_owned(),
            _ => format!("{}.{}", slot.name, reserved::VARIANT),
        };
        let choice = |variant: &Variant| {
            let mut choice = Choice::new(variant.name);
            choice.label = variant.label.map(|label| self.context.translate(label).as_ref().into());
            choice
        };
        let mut field = Field::new(name, InputKind::Radio)
            .with_choices(union.variants.iter().map(choice))
            .with_required(slot.field.is_required() || slot.name.is_empty())
            .with_read_only(slot.field.is_read_only())
            .with_value(picked.map(|variant| variant.name));
        field.label.clone_from(&slot.field.label);
        self.input(field, slot)
    }

    fn content(&mut self, union: &Union, variant: &Variant, slot: Slot<'_>) -> Option<Part> {
        let member = variant.content.as_ref()?;
        let Some(key) = union.content_key(variant) else {
            return Some(self.member(member, slot.name, slot.value, slot));
        };
        let value = match slot.value {
            Some(Value::Object(map)) => map.get(key),
            _ => None,
        };
        Some(self.member(member, &self.name_in(slot.name, key), value, slot))
    }
}
