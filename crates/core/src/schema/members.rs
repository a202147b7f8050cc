//! The members of an object, with those that are flattened into it.

use super::Schema;
use super::values::{Use, Values};
use crate::model::{Absence, LeafKind, Member, Object, Presence, Shape, Union, VariantRole};

/// A named value: an attribute, or a field of a body.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Property {
    /// Its name.
    pub name: String,
    /// Its value.
    pub schema: Schema,
    /// Whether it is always there.
    pub presence: Presence,
    /// Whether its value is never an array or an object.
    pub is_scalar: bool,
    /// Whether it is known to be an object, or a list of objects or lists.
    pub is_nested: bool,
}

impl Property {
    pub(super) fn new(name: &str, schema: Schema, presence: Presence) -> Self {
        Self { name: name.to_owned(), schema, presence, is_scalar: false, is_nested: false }
    }

    pub(super) fn add_all(all: &[Self], object: Schema) -> Schema {
        all.iter().fold(object, |object, each| {
            object.property(&each.name, each.schema.clone(), each.presence)
        })
    }
}

/// Adds `property`. Two of one name come from variants or conditions, and never both at once.
pub(super) fn merge(known: &mut Vec<Property>, property: Property) {
    let Some(earlier) = known.iter_mut().find(|earlier| earlier.name == property.name) else {
        return known.push(property);
    };
    earlier.schema = Schema::any_of([earlier.schema.clone(), property.schema]);
    earlier.presence = earlier.presence.max(property.presence);
    earlier.is_scalar &= property.is_scalar;
    earlier.is_nested &= property.is_nested;
}

#[derive(Default)]
pub(super) struct Members {
    pub(super) known: Vec<Property>,
    /// Whether there may be others.
    pub(super) is_open: bool,
}

/// Ends the walk through an enum that is flattened into one of its own variants.
const MAX_FLATTENING: usize = 8;

impl Values<'_, '_> {
    /// As one list, in which the members of all variants of a flattened enum are optional.
    pub(super) fn written_members(&mut self, object: &Object) -> Members {
        let mut members = Members::default();
        self.add_members(object, Presence::Always, 0, &mut members);
        members
    }

    fn add_members(
        &mut self,
        object: &Object,
        most: Presence,
        depth: usize,
        members: &mut Members,
    ) {
        for member in object.members() {
            let presence = most.min(self.presence(member));
            if member.is_flattened {
                self.add_flattened(&member.shape, presence, depth + 1, members);
            } else {
                merge(&mut members.known, Property { presence, ..self.property(member) });
            }
        }
    }

    fn add_flattened(
        &mut self,
        shape: &Shape,
        most: Presence,
        depth: usize,
        members: &mut Members,
    ) {
        match self.definitions.resolve(shape) {
            _ if depth > MAX_FLATTENING => members.is_open = true,
            Shape::Object(object) => self.add_members(object, most, depth, members),
            Shape::Nullable(inner) => {
                self.add_flattened(inner, Presence::Sometimes, depth, members)
            }
            Shape::Union(union) => self.add_variants(union, most, depth, members),
            _ => members.is_open = true,
        }
    }

    fn add_variants(&mut self, union: &Union, most: Presence, depth: usize, members: &mut Members) {
        if let Some(tag) = union.tagging.tag() {
            let tagged =
                union.variants.iter().filter(|variant| variant.role != VariantRole::Untagged);
            let names =
                Schema::string().with("enum", Vec::from_iter(tagged.map(|variant| variant.name)));
            let presence = most.min(Presence::always_if(!union.has_untagged()));
            merge(
                &mut members.known,
                Property { is_scalar: true, ..Property::new(tag, names, presence) },
            );
        }
        for variant in &union.variants {
            match (&variant.content, union.content_key(variant)) {
                (Some(content), None) => {
                    self.add_flattened(&content.shape, Presence::Sometimes, depth + 1, members)
                }
                (Some(content), Some(key)) => {
                    merge(
                        &mut members.known,
                        Property::new(key, self.member(content), Presence::Sometimes),
                    );
                }
                (None, Some(key)) if union.tagging.tag().is_none() => {
                    merge(
                        &mut members.known,
                        Property::new(key, Schema::of_type("null"), Presence::Sometimes),
                    );
                }
                (None, _) => {}
            }
        }
    }

    pub(super) fn property(&mut self, member: &Member) -> Property {
        let is_scalar = match self.definitions.non_null(&member.shape) {
            Shape::Leaf(leaf) => {
                leaf.enumeration.is_some()
                    || matches!(
                        leaf.kind,
                        LeafKind::Text | LeafKind::Integer | LeafKind::Number | LeafKind::Bool
                    )
            }
            _ => false,
        };
        let item = match self.definitions.non_null(&member.shape) {
            Shape::List(item) => self.definitions.non_null(item),
            other => other,
        };
        let is_nested = !matches!(item, Shape::Leaf(leaf) if leaf.kind != LeafKind::Composite);
        Property {
            is_scalar,
            is_nested,
            ..Property::new(member.name(), self.member(member), self.presence(member))
        }
    }

    pub(super) fn presence(&self, member: &Member) -> Presence {
        let is_nullable = matches!(self.definitions.resolve(&member.shape), Shape::Nullable(_));
        Presence::always_if(match self.used {
            Use::Output => member.absence == Absence::Missing,
            Use::Input => member.field.is_needed() && !self.is_filled_in(member),
            Use::Patch => member.absence == Absence::Missing && !is_nullable,
            Use::PatchByOtherType => false,
        })
    }

    /// Whether a submission makes up a value for it when it is left out.
    fn is_filled_in(&self, member: &Member) -> bool {
        match self.definitions.resolve(&member.shape) {
            _ if member.field.is_fixed() => true,
            Shape::Object(object) => {
                object.members().iter().all(|inner| !inner.field.is_needed() && !inner.is_flattened)
            }
            _ => false,
        }
    }
}
