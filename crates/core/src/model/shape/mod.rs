//! What a value is, all the way down. The derives describe each type once, and published forms,
//! the checks on a body and schemas are all read off that.

mod builder;
mod leaf;
mod member;
mod object;
mod text_syntax;
mod union;

use std::any::TypeId;
use std::sync::Arc;

pub use builder::{Direction, Hooks, ShapeBuilder};
pub use leaf::{Enumeration, Leaf, LeafKind, TextFormat};
pub use member::{Absence, Member, Opaque};
pub use object::{Object, Unknown};
pub use union::{Tagging, Union, Variant, VariantRole};

use super::Description;

/// The structure of a value. Its constraints are on the [`Member`] that holds it.
#[derive(Debug, Clone)]
pub enum Shape {
    /// One whose inside is not described.
    Leaf(Leaf),
    /// An `Option` or a `Patch`.
    Nullable(Box<Shape>),
    /// Any number of items.
    List(Box<Shape>),
    /// Values under any keys.
    Map(Box<Shape>),
    /// A struct, or a tuple.
    Object(Object),
    /// An enum with data.
    Union(Union),
    /// A type in the [`Definitions`], through which it can contain itself.
    Named(TypeId),
}

/// A user's type.
#[derive(Debug, Clone)]
pub struct Definition {
    id: TypeId,
    /// Its Rust name.
    pub name: &'static str,
    /// Its doc comment.
    pub doc: &'static str,
    /// What it is.
    pub shape: Shape,
    /// What only code that knows the type can do.
    pub hooks: Hooks,
    /// Whether it contains itself.
    pub is_recursive: bool,
}

/// The types that some shapes name.
#[derive(Debug, Clone, Default)]
pub struct Definitions(Vec<Definition>);

/// The members of a form or the attributes of a resource, with the types that they name.
#[derive(Debug)]
pub struct Shapes {
    /// The top level.
    pub top: Object,
    /// The types inside it.
    pub definitions: Definitions,
    /// Whether the top level has all that its type reads, as that type reads it.
    pub is_complete: bool,
}

impl Shapes {
    /// The one member that is the whole value, when that is no struct.
    #[inline]
    pub fn whole(&self) -> Option<&Member> {
        match self.top.members() {
            [only] if only.is_flattened && only.name().is_empty() => Some(only),
            _ => None,
        }
    }

    /// The types that its members set relations to, at any depth.
    pub fn relations(&self) -> Vec<Description> {
        let mut found = Vec::new();
        self.top.members().iter().for_each(|member| member.add_relations(&mut found));
        self.definitions.0.iter().for_each(|each| each.shape.add_relations(&mut found));
        found
    }

    /// The names that may stand at the top level.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.top.members().iter().flat_map(|member| self.definitions.member_keys(member))
    }
}

/// Where in its form's [`Shapes`] a field was declared.
#[derive(Debug, Clone)]
pub(crate) struct Declared {
    pub(crate) shapes: Arc<Shapes>,
    pub(crate) index: usize,
}

impl Declared {
    pub(crate) fn member(&self) -> &Member {
        &self.shapes.top.members()[self.index]
    }
}

/// It is no part of what a client sees of a field.
impl PartialEq for Declared {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Shape {
    /// A value of which nothing is known.
    pub const UNKNOWN: Self = Self::Leaf(Leaf::new(LeafKind::Unknown));

    /// Wraps it in [`Nullable`](Self::Nullable).
    pub fn nullable(self) -> Self {
        match self {
            Self::Nullable(_) => self,
            other => Self::Nullable(Box::new(other)),
        }
    }

    /// Wraps it in [`List`](Self::List).
    pub fn list(self) -> Self {
        Self::List(Box::new(self))
    }

    /// Wraps it in [`Map`](Self::Map).
    pub fn map(self) -> Self {
        Self::Map(Box::new(self))
    }

    /// Stops at the types that it names.
    fn add_relations(&self, found: &mut Vec<Description>) {
        match self {
            Self::Leaf(_) | Self::Named(_) => {}
            Self::Nullable(inner) | Self::List(inner) | Self::Map(inner) => {
                inner.add_relations(found)
            }
            Self::Object(object) => {
                object.members().iter().for_each(|member| member.add_relations(found));
            }
            Self::Union(union) => {
                let contents = union.variants.iter().filter_map(|variant| variant.content.as_ref());
                contents.for_each(|member| member.add_relations(found));
            }
        }
    }

    /// Whether there is a user's type in it.
    pub(crate) fn names_a_type(&self) -> bool {
        match self {
            Self::Leaf(_) => false,
            Self::Nullable(inner) | Self::List(inner) | Self::Map(inner) => inner.names_a_type(),
            Self::Object(object) => {
                object.members().iter().any(|member| member.shape.names_a_type())
            }
            Self::Union(_) | Self::Named(_) => true,
        }
    }
}

impl Definitions {
    /// The type that a [`Shape::Named`] names.
    #[inline]
    pub fn get(&self, id: TypeId) -> Option<&Definition> {
        self.0.iter().find(|definition| definition.id == id)
    }

    /// What `shape` is, if it only names that.
    #[inline]
    pub fn resolve<'s>(&'s self, mut shape: &'s Shape) -> &'s Shape {
        static UNKNOWN: Shape = Shape::UNKNOWN;
        while let Shape::Named(id) = shape {
            shape = self.get(*id).map_or(&UNKNOWN, |definition| &definition.shape);
        }
        shape
    }

    /// As [`resolve`](Self::resolve), and inside any [`Shape::Nullable`].
    pub fn non_null<'s>(&'s self, shape: &'s Shape) -> &'s Shape {
        match self.resolve(shape) {
            Shape::Nullable(inner) => self.non_null(inner),
            other => other,
        }
    }

    /// As [`non_null`](Self::non_null), but a struct or enum stays the type that is named.
    pub(crate) fn without_null<'s>(&'s self, shape: &'s Shape) -> &'s Shape {
        match self.resolve(shape) {
            Shape::Nullable(inner) => inner,
            _ => shape,
        }
    }

    /// The flattened members of `object` whose shapes are known. Maps come last, since they take what
    /// no other does.
    pub fn flattened<'o>(&self, object: &'o Object) -> Vec<&'o Member> {
        let is_known = |member: &&Member| {
            member.is_flattened && !matches!(self.resolve(&member.shape), Shape::Leaf(_))
        };
        let mut members: Vec<&Member> = object.members().iter().filter(is_known).collect();
        members.sort_by_key(|member| matches!(self.resolve(&member.shape), Shape::Map(_)));
        members
    }

    /// Whether a list of `item` is one field that takes several values, rather than rows.
    pub fn is_repeated_input(&self, item: &Shape) -> bool {
        matches!(self.resolve(item), Shape::Leaf(leaf) if leaf.kind != LeafKind::Bool)
    }
}
