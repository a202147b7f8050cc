//! The entries of a flattened map. No member declares them, and a form without them would erase them.

use super::groups::{MAX_ROWS, fits_a_name, row_field};
use super::{Publisher, Slot};
use crate::model::{
    Declared, Definitions, Form, GroupKind, LeafKind, Member, Method, Object, Part, Shape,
};
use crate::value::{Map, Value};

/// The members of an object that only its flattened map takes.
pub(super) enum Entries<'e> {
    None,
    /// Each can be an input.
    Named(&'e Member, Map<'e>),
    /// Names cannot say them, or their type is not known.
    Unnamed,
}

impl<'e> Entries<'e> {
    fn of(
        object: &'e Object,
        definitions: &'e Definitions,
        members: impl Iterator<Item = (&'e str, &'e Value<'e>)>,
    ) -> Self {
        let Some(map) = object.members().iter().find(|it| takes_entries(it, definitions)) else {
            return Self::None;
        };
        let declared: Vec<&str> = object
            .members()
            .iter()
            .flat_map(|it| definitions.member_keys(it).into_iter().chain(it.written_name))
            .collect();
        let entries: Map<'e> = members.filter(|(key, _)| !declared.contains(key)).collect();
        if entries.is_empty() {
            return Self::None;
        }
        let Shape::Map(item) = definitions.non_null(&map.shape) else { return Self::Unnamed };
        let takes_json = matches!(item.as_ref(), Shape::Leaf(leaf) if leaf.kind == LeafKind::Json);
        // Only JSON text can say `null`.
        let fits =
            |(key, value): (&str, &Value<'_>)| fits_a_name(key) && (takes_json || !value.is_null());
        if entries.iter().len() <= MAX_ROWS && entries.iter().all(fits) {
            return Self::Named(map, entries);
        }
        Self::Unnamed
    }
}

fn takes_entries(member: &Member, definitions: &Definitions) -> bool {
    member.is_flattened
        && match definitions.non_null(&member.shape) {
            Shape::Map(_) => true,
            Shape::Leaf(leaf) => leaf.kind != LeafKind::Unknown,
            _ => false,
        }
}

/// Gives `form` a field that holds `entries`, if its input has a flattened map at the top level.
/// `None` when it has one, and they cannot be published. Few inputs have one, so only then are
/// they gathered.
pub fn carry_entries<'v>(form: &mut Form, entries: impl FnOnce() -> Map<'v>) -> Option<()> {
    let Some(Declared { shapes, .. }) = form.fields.iter().find_map(|it| it.declared.clone())
    else {
        let is_only_the_map = form.fields.is_empty() && *form.method() == Method::PUT;
        return (!is_only_the_map).then_some(());
    };
    let members = shapes.top.members();
    let Some(index) = members.iter().position(|it| takes_entries(it, &shapes.definitions)) else {
        return Some(());
    };
    match Entries::of(&shapes.top, &shapes.definitions, entries().iter()) {
        Entries::None => {}
        Entries::Unnamed => return None,
        Entries::Named(map, entries) => {
            let mut field = map.field.clone().with_value(entries);
            field.declared = Some(Declared { shapes: shapes.clone(), index });
            form.fields.push(field);
        }
    }
    Some(())
}

impl<'p> Publisher<'p> {
    pub(super) fn entries_of<'e>(&self, object: &'e Object, slot: Slot<'e>) -> Entries<'e>
    where
        'p: 'e,
    {
        let Some(Value::Object(members)) = slot.value.filter(|_| object.has_flattened()) else {
            return Entries::None;
        };
        // A variant's tag stands among its members, and has its input already.
        let lacks_input = |key| !self.inputs.contains_key(&self.name_in(slot.name, key));
        Entries::of(object, self.definitions, members.iter().filter(|(key, _)| lacks_input(key)))
    }

    /// The inputs for the entries of `map`, which is flattened into `owner`.
    pub(super) fn entries(&mut self, map: &Member, entries: &Map<'_>, owner: Slot<'_>) -> Part {
        let Shape::Map(item) = self.definitions.non_null(&map.shape) else {
            return Part::Group(owner.group(GroupKind::Object, Vec::new()));
        };
        let is_top = owner.name.is_empty();
        // At the top level an undeclared name is one key, and cannot go on into its value.
        let needs_json_text = is_top && !matches!(self.definitions.non_null(item), Shape::Leaf(_));
        let mut parts = Vec::new();
        for (key, value) in entries.iter() {
            // A key is data, so the naming policy leaves it alone.
            let name = if is_top { key.to_owned() } else { format!("{}.{key}", owner.name) };
            let field = row_field(&map.field, Some(key));
            let slot = Slot { name: &name, field: &field, value: Some(value), ..owner };
            parts.push(if needs_json_text {
                self.json_text(slot.conditional())
            } else {
                self.part(item, slot.conditional())
            });
        }
        Part::Group(owner.group(GroupKind::Object, parts))
    }
}
