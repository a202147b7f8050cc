use std::fmt;

use super::{
    Absence, Address, Association, Declarations, Direction, Field, Href, InputKind, Member, Object,
    Shape, ShapeBuilder, Shapes, Unknown, Variables,
};
use crate::base::Error;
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
    derived: &'static Derived,
}

/// What only a derive says of a type.
#[derive(Debug)]
pub struct Derived {
    /// How its ids and URLs are made.
    pub address: fn() -> Address,
    /// Whether that has a template for URLs.
    pub has_template: bool,
    /// Whether its parts are an enum's variants.
    pub is_union: bool,
    /// The Rust type that its resources stand for.
    pub origin: fn() -> &'static str,
    /// The shapes of its own attributes.
    pub shapes: Option<fn(&mut ShapeBuilder) -> Vec<Member>>,
    /// The rest of what it declares.
    pub declarations: Option<fn() -> Declarations>,
}

impl Derived {
    /// That of a type that is described by hand.
    pub const NOTHING: Self = Self {
        address: || Address::UNKNOWN,
        has_template: false,
        is_union: false,
        origin: || "",
        shapes: None,
        declarations: None,
    };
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
            derived: &Derived::NOTHING,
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
    pub const fn __derived(mut self, derived: &'static Derived) -> Self {
        self.derived = derived;
        self
    }

    /// The same type under the same URL, with nothing of its own yet.
    #[doc(hidden)]
    #[must_use]
    pub const fn __view(self) -> Self {
        Self { href: self.href, ..Self::new(self.type_name.text) }
    }

    #[doc(hidden)]
    pub const fn __has_template(&self) -> bool {
        self.href.is_some() || self.derived.has_template
    }

    pub(crate) fn derived(&self) -> &'static Derived {
        self.derived
    }

    pub(crate) fn address(&self) -> Address {
        self.href.map_or_else(self.derived.address, Address::around_id)
    }

    /// The types that its resources can have: an enum's are those of its variants.
    pub(crate) fn types(&self) -> Vec<Self> {
        self.types_within(0)
    }

    fn types_within(&self, depth: usize) -> Vec<Self> {
        if !self.derived.is_union {
            return vec![*self];
        }
        let mut types: Vec<Self> = Vec::new();
        for found in self.own_parts(depth).flat_map(|part| part.types_within(depth + 1)) {
            if !types.contains(&found) {
                types.push(found);
            }
        }
        types
    }

    /// The type and variables of the resource at `url`, if it can be only one.
    pub(crate) fn locate(&self, url: &str) -> Option<(Self, Variables)> {
        let path = url.split(['?', '#']).next()?;
        let splits = |known: Self| {
            known.address().matches(path).into_iter().map(move |split| (known, split))
        };
        let mut found = self
            .types()
            .into_iter()
            .flat_map(splits)
            .filter(|(known, split)| known.address().is_whole(split));
        found.next().filter(|_| found.next().is_none())
    }

    /// The attributes' shapes, those of its parts included. One that is only named is unknown.
    pub(crate) fn attribute_shapes(&self) -> Shapes {
        let mut builder = ShapeBuilder::new(Direction::Output);
        let parts = self.and_parts(0);
        let members = parts.iter().flat_map(|part| part.own_members(&mut builder)).collect();
        builder.finish(Shape::Object(Object::new(members, Unknown::Kept)))
    }

    /// Its attributes, without those of its parts.
    pub(crate) fn own_members(&self, builder: &mut ShapeBuilder) -> Vec<Member> {
        let unknown = |name: &&str| {
            Member::new(Field::new(*name, InputKind::Text), Shape::UNKNOWN, Absence::Unknown)
        };
        match self.derived.shapes {
            Some(describe) => describe(builder),
            None => self.attributes.iter().map(unknown).collect(),
        }
    }

    pub(crate) fn own_associations(&self) -> &'static [Association] {
        self.associations
    }

    /// `None` for a type that is mapped by hand.
    pub(crate) fn declarations(&self) -> Option<Declarations> {
        self.derived.declarations.map(|declare| declare())
    }

    /// The parts that it takes in itself, when it lies `depth` parts deep.
    pub(crate) fn own_parts(&self, depth: usize) -> impl Iterator<Item = Self> + use<> {
        let parts = if depth < MAX_PART_DEPTH { self.parts } else { &[] };
        parts.iter().map(|part| part())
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
    #[inline]
    pub(crate) fn href_of(&self, id: &Value<'_>) -> Result<Option<Href>, Error> {
        match self.href_around_id() {
            Some((before, after)) => Href::around(before, id, after),
            None => Ok(self.address().href_of(id)),
        }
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
        self.own_parts(depth).flat_map(|part| part.and_parts(depth + 1)).chain([*self]).collect()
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
