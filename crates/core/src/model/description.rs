use std::fmt;

use super::{
    Absence, Cardinality, Direction, Field, Href, InputKind, Member, Object, Shape, ShapeBuilder,
    Shapes, StaticRel, Unknown,
};
use crate::text::StaticName;
use crate::value::Value;

/// Ends the walk through a type that is a part of itself, such as an enum with a boxed variant.
const MAX_PART_DEPTH: usize = 8;

/// What is known about a type without a value of it. It names empty collections and validates
/// `include`.
#[derive(Clone, Copy)]
pub struct Description {
    pub(crate) type_name: StaticName,
    href: Option<&'static str>,
    attributes: &'static [&'static str],
    associations: &'static [Association],
    parts: &'static [fn() -> Description],
    shapes: Option<fn(&mut ShapeBuilder) -> Vec<Member>>,
}

impl Description {
    /// A type with no attributes or relations.
    pub const fn new(type_name: &'static str) -> Self {
        Self {
            type_name: StaticName::new(type_name),
            href: None,
            attributes: &[],
            associations: &[],
            parts: &[],
            shapes: None,
        }
    }

    /// Sets the URL of each resource, as a template whose only expression is the id, such as
    /// `/albums/{id}`. With it, a bare foreign key becomes a link.
    #[must_use]
    pub const fn with_href(mut self, template: &'static str) -> Self {
        self.href = Some(template);
        self
    }

    /// Sets [`attributes`](Self::attributes).
    #[must_use]
    pub const fn with_attributes(mut self, names: &'static [&'static str]) -> Self {
        self.attributes = names;
        self
    }

    /// Sets the type's own [`associations`](Self::associations).
    #[must_use]
    pub const fn with_associations(mut self, associations: &'static [Association]) -> Self {
        self.associations = associations;
        self
    }

    /// Takes in other descriptions: those of a base mapper, a flattened field or an enum's variants.
    #[must_use]
    pub const fn with_parts(mut self, parts: &'static [fn() -> Description]) -> Self {
        self.parts = parts;
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn __with_shapes(mut self, describe: fn(&mut ShapeBuilder) -> Vec<Member>) -> Self {
        self.shapes = Some(describe);
        self
    }

    /// The attributes' shapes, those of its parts included. One that is only named is unknown.
    pub(crate) fn attribute_shapes(&self) -> Shapes {
        let mut builder = ShapeBuilder::new(Direction::Output);
        let unknown = |name: &&str| {
            Member::new(Field::new(*name, InputKind::Text), Shape::UNKNOWN, Absence::Unknown)
        };
        let mut members = Vec::new();
        for part in self.and_parts(0) {
            match part.shapes {
                Some(describe) => members.extend(describe(&mut builder)),
                None => members.extend(part.attributes.iter().map(unknown)),
            }
        }
        builder.finish(Shape::Object(Object::new(members, Unknown::Kept)))
    }

    /// The type's name, before the naming policy.
    pub const fn type_name(&self) -> &'static str {
        self.type_name.text
    }

    /// The names of the attributes, those of its parts included.
    pub fn attributes(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.and_parts(0).into_iter().flat_map(|part| part.attributes).copied()
    }

    /// The relations, those of its parts included.
    pub fn associations(&self) -> impl Iterator<Item = &'static Association> + use<> {
        self.and_parts(0).into_iter().flat_map(|part| part.associations)
    }

    /// The URL of the resource with `id`, if the type has a [template](Self::with_href) for it.
    pub(crate) fn href_of(&self, id: &Value<'_>) -> Option<Href> {
        let (before, after) = self.href_around_id()?;
        Href::around(before, id, after)
    }

    /// The text on both sides of the template's one expression.
    pub(crate) fn href_around_id(&self) -> Option<(&'static str, &'static str)> {
        let (before, rest) = self.href?.split_once('{')?;
        let (_, after) = rest.split_once('}')?;
        (!after.contains('{')).then_some((before, after))
    }

    /// How many attributes and relations to make room for.
    #[inline]
    pub(crate) fn capacity(&self) -> (usize, usize) {
        (self.attributes.len(), self.associations.len())
    }

    pub(crate) fn and_parts(&self, depth: usize) -> Vec<Self> {
        let parts = if depth < MAX_PART_DEPTH { self.parts } else { &[] };
        parts.iter().flat_map(|part| part().and_parts(depth + 1)).chain([*self]).collect()
    }
}

/// Descriptions are equal when they name the same type.
impl PartialEq for Description {
    fn eq(&self, other: &Self) -> bool {
        self.type_name() == other.type_name()
    }
}

impl fmt::Debug for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Description").field(&self.type_name()).finish()
    }
}

/// The declaration of a relation. List it in the [`Description`], and give it to
/// [`ResourceBuilder::relation`](crate::ResourceBuilder::relation).
#[derive(Debug, Clone, Copy)]
pub struct Association {
    pub(crate) name: StaticRel,
    pub(crate) rel: Option<StaticRel>,
    pub(crate) title: Option<&'static str>,
    cardinality: Cardinality,
    target: fn() -> Description,
    is_optional: bool,
}

impl Association {
    /// A to-one relation. `target` is a function so that types can refer to each other:
    /// `|| Artist::DESCRIPTION`.
    pub const fn one(name: &'static str, target: fn() -> Description) -> Self {
        Self {
            name: StaticRel::new(name),
            rel: None,
            title: None,
            cardinality: Cardinality::One,
            target,
            is_optional: false,
        }
    }

    /// A to-many relation.
    pub const fn many(name: &'static str, target: fn() -> Description) -> Self {
        Self { cardinality: Cardinality::Many, ..Self::one(name, target) }
    }

    /// Sets the link relation, which is otherwise the name.
    #[must_use]
    pub const fn with_rel(mut self, rel: &'static str) -> Self {
        self.rel = Some(StaticRel::new(rel));
        self
    }

    /// Sets a label for people.
    #[must_use]
    pub const fn with_title(mut self, title: &'static str) -> Self {
        self.title = Some(title);
        self
    }

    /// Embeds the relation only when `include` names it.
    #[must_use]
    pub const fn optional(mut self) -> Self {
        self.is_optional = true;
        self
    }

    /// The name, before the naming policy.
    #[inline]
    pub const fn name(&self) -> &'static str {
        self.name.name.text
    }

    /// One or many.
    #[inline]
    pub const fn cardinality(&self) -> Cardinality {
        self.cardinality
    }

    /// The description of what it points at.
    pub fn target(&self) -> Description {
        (self.target)()
    }

    /// Whether it is embedded only when `include` names it.
    #[inline]
    pub const fn is_optional(&self) -> bool {
        self.is_optional
    }
}
