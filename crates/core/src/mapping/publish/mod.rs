//! From a form's nested values to the inputs that a client fills in, each named by its path.

mod entries;
mod groups;
mod inputs;
mod unions;

use std::any::TypeId;

use indexmap::IndexMap;

pub use self::entries::carry_entries;
use crate::mapping::Context;
use crate::model::{
    Definitions, Edit, Field, Form, Group, GroupKind, InputKind, LeftOut, Member, Nesting, Part,
    Shape, ValueRole,
};
use crate::value::Value;

/// Gives `form` a field for each input, and an outline. A form with nothing nested stays as it is.
pub(super) fn publish(form: &mut Form, context: &Context<'_>) {
    if form.nesting.is_some() || !form.fields().any(is_nested) {
        return;
    }
    let declared = std::mem::take(&mut form.fields);
    let edit = form.edit.take();
    let mut inputs = IndexMap::new();
    let mut outline = Vec::new();
    for field in &declared {
        let Some(origin) = field.declared.as_ref().filter(|_| is_nested(field)) else {
            inputs.insert(field.name().to_string(), field.clone());
            outline.push(Part::Field(Box::new(field.clone())));
            continue;
        };
        let mut publisher = Publisher {
            definitions: &origin.shapes.definitions,
            context,
            edit: edit.as_deref(),
            inputs: &mut inputs,
            open: Vec::new(),
        };
        let member = origin.member();
        let name = if member.is_flattened { "" } else { field.name().as_str() };
        let slot = Slot {
            name,
            field,
            value: field.value(),
            presence: Presence::Certain,
            filling: Filling::Initial,
            unticked: Unticked::LeftOut,
        };
        outline.push(match field.value() {
            Some(Value::Object(entries)) if member.is_open() => {
                publisher.entries(member, entries, slot)
            }
            _ => publisher.declared(member, slot),
        });
    }
    form.fields = inputs.into_values().collect();
    form.nesting = Some(Box::new(Nesting { declared, outline }));
}

/// Whether a field is anything but one input that holds its value as it is.
fn is_nested(field: &Field) -> bool {
    let Some(declared) = &field.declared else { return false };
    let definitions = &declared.shapes.definitions;
    let shape = match definitions.non_null(&declared.member().shape) {
        Shape::List(item) if definitions.is_repeated_input(item) || field.choices().is_some() => {
            definitions.non_null(item)
        }
        other => other,
    };
    match shape {
        Shape::Leaf(leaf) if field.is_multiple() => {
            field.value.as_list().iter().chain([&Value::Null]).any(|item| leaf.is_json_text(item))
        }
        Shape::Leaf(leaf) => leaf.is_json_text(&field.value),
        _ => true,
    }
}

struct Publisher<'p> {
    definitions: &'p Definitions,
    context: &'p Context<'p>,
    edit: Option<&'p Edit>,
    /// By name.
    inputs: &'p mut IndexMap<String, Field>,
    /// The types that the current value lies in.
    open: Vec<TypeId>,
}

/// One value's place in the form.
#[derive(Clone, Copy)]
struct Slot<'s> {
    /// Empty for what is flattened into the top level.
    name: &'s str,
    /// Its words and constraints.
    field: &'s Field,
    value: Option<&'s Value<'s>>,
    presence: Presence,
    filling: Filling,
    unticked: Unticked,
}

/// Whether a value is in every valid submission.
#[derive(Clone, Copy, PartialEq)]
enum Presence {
    Certain,
    /// It is in a row, a variant or an optional group, so a client must be free to leave it out.
    Conditional,
}

/// What an input holds where there is no value.
#[derive(Clone, Copy, PartialEq)]
enum Filling {
    /// Its declared value.
    Initial,
    /// Nothing, so that a row or group that is left alone is blank, and therefore absent.
    Blank,
}

/// What a client sends for a box that is not ticked.
#[derive(Clone, Copy, PartialEq)]
enum Unticked {
    LeftOut,
    /// `false`, since its row or optional group might have nothing else to show that it is there.
    Sent,
}

impl Slot<'_> {
    fn conditional(self) -> Self {
        Self { presence: Presence::Conditional, ..self }
    }

    /// The slot's field under its full name, without a value.
    fn named_field(&self) -> Field {
        let mut field = self.field.clone();
        field.name = self.name.into();
        field.value = Value::Null;
        field.declared = None;
        field
    }

    fn group(&self, kind: GroupKind, parts: Vec<Part>) -> Box<Group> {
        let mut field =
            Field::new(self.name, InputKind::Text).with_required(self.field.is_required());
        field.label.clone_from(&self.field.label);
        field.fieldset.clone_from(&self.field.fieldset);
        // Its inputs speak for it, unless the caller knows better.
        field.left_out = LeftOut::Null;
        Box::new(Group { kind, field, parts, can_add: false, can_remove: false, is_new: false })
    }
}

impl Publisher<'_> {
    fn part(&mut self, shape: &Shape, slot: Slot<'_>) -> Part {
        match shape {
            Shape::Leaf(leaf) => self.leaf(leaf, slot),
            Shape::Nullable(inner) => self.optional(inner, slot),
            Shape::List(item) => self.list(item, slot),
            Shape::Map(item) => self.map(item, slot),
            Shape::Object(object) => self.object(object, slot),
            Shape::Union(union) => self.union(union, slot),
            Shape::Named(id) => self.named(*id, slot),
        }
    }

    /// A type that contains itself goes only as deep as its value, or as a person has asked for.
    fn named(&mut self, id: TypeId, slot: Slot<'_>) -> Part {
        /// Types that contain each other could otherwise be opened in every order.
        const MAX_EMPTY_INPUTS: usize = 1000;
        let is_too_deep = self.open.contains(&id) || self.inputs.len() > MAX_EMPTY_INPUTS;
        if !is_too_deep || slot.value.is_some() {
            return self.opened(id, slot);
        }
        if !self.is_adding_to(slot.name) {
            return self.unopened(slot);
        }
        let mut part = self.opened(id, slot);
        if let Part::Group(group) = &mut part {
            group.is_new = true;
        }
        part
    }

    fn opened(&mut self, id: TypeId, slot: Slot<'_>) -> Part {
        let Some(definition) = self.definitions.get(id) else { return self.json_text(slot) };
        self.open.push(id);
        let part = self.part(&definition.shape, slot);
        self.open.pop();
        part
    }

    /// The part for `member`, whose value is `value`, inside `owner`.
    fn member(
        &mut self,
        member: &Member,
        name: &str,
        value: Option<&Value<'_>>,
        owner: Slot<'_>,
    ) -> Part {
        let mut field = member.field.clone();
        self.context.translate_field(&mut field);
        let is_fixed = matches!(field.value_role, ValueRole::Fixed);
        let has_initial = owner.filling == Filling::Initial && (owner.value.is_none() || is_fixed);
        let value = if has_initial { field.value() } else { value.and_then(Value::non_null) };
        let slot = Slot { name, field: &field, value, ..owner };
        self.declared(member, slot)
    }

    /// A group that has a default may be left alone, as an optional one may.
    fn declared(&mut self, member: &Member, mut slot: Slot<'_>) -> Part {
        if member.has_default()
            && !matches!(self.definitions.non_null(&member.shape), Shape::Leaf(_))
        {
            slot = slot.conditional();
            if slot.value.is_none()
                && !matches!(self.definitions.non_null(&member.shape), Shape::List(item) if self.definitions.is_repeated_input(item))
            {
                slot.filling = Filling::Blank;
            }
        }
        self.part(&member.shape, slot)
    }

    /// The name of `key` inside `owner`. The naming policy holds only at the top level.
    fn name_in(&self, owner: &str, key: &str) -> String {
        if owner.is_empty() {
            self.context.attribute_name(key).to_string()
        } else {
            format!("{owner}.{key}")
        }
    }

    fn is_adding_to(&self, name: &str) -> bool {
        matches!(self.edit, Some(Edit::Add { group, .. }) if group == name)
    }

    fn is_removing(&self, name: &str) -> bool {
        matches!(self.edit, Some(Edit::Remove(removed)) if removed == name)
    }
}
