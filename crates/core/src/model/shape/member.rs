use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use super::{Leaf, LeafKind, Shape};
use crate::model::{Description, Field, InputKind};
use crate::value::Value;

/// Something of a higher layer's that a shape only carries.
#[derive(Clone)]
pub struct Opaque(Arc<dyn Any + Send + Sync + RefUnwindSafe>);

impl Opaque {
    /// Wraps `value`.
    pub fn new(value: impl Any + Send + Sync + RefUnwindSafe) -> Self {
        Self(Arc::new(value))
    }

    /// The value, if it is a `T`.
    #[inline]
    pub fn get<T: Any>(&self) -> Option<&T> {
        (&*self.0 as &dyn Any).downcast_ref()
    }
}

impl fmt::Debug for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Opaque")
    }
}

/// A named value of an object, or what a variant holds.
#[derive(Debug, Clone)]
pub struct Member {
    /// Its name, words for people and constraints. Those on values hold for each leaf of a list or map.
    pub field: Field,
    /// Its doc comment.
    pub doc: &'static str,
    /// Its structure.
    pub shape: Shape,
    /// serde's aliases. A value sent under one meets the same constraints.
    pub aliases: &'static [&'static str],
    /// The name that it is serialized under, if that is another.
    pub written_name: Option<&'static str>,
    /// What its type makes of a body without it.
    pub absence: Absence,
    /// Whether its own members or entries stand among its owner's.
    pub is_flattened: bool,
    /// False when it is read, but is in no form.
    pub is_published: bool,
    /// Its constraints, made ready to check by the first submission.
    pub rules: OnceLock<Opaque>,
}

/// What a type makes of a member that is left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Absence {
    /// Nothing, unless it is nullable. In output: it is always there.
    Missing,
    /// As `Missing`, but it has a `deserialize_with` function, which must be given `null`.
    NeedsNull,
    /// Its type's `Default`. In output: it may be left out.
    Empty,
    /// A default of the application's.
    Custom,
    /// It is not declared.
    Unknown,
}

impl Member {
    /// A published member with no aliases.
    pub fn new(field: Field, shape: Shape, absence: Absence) -> Self {
        Self {
            field,
            doc: "",
            shape,
            aliases: &[],
            written_name: None,
            absence,
            is_flattened: false,
            is_published: true,
            rules: OnceLock::new(),
        }
    }

    /// The member for a field that was built by hand, whose kind alone tells of its type.
    pub fn of_field(field: &Field) -> Self {
        let sample = field.choices().and_then(<[_]>::first).map(|choice| choice.value());
        let kind = match (sample, field.kind()) {
            (Some(Value::Bool(_)), _) | (None, InputKind::Checkbox) => LeafKind::Bool,
            (Some(Value::Number(_)), _) | (None, InputKind::Number | InputKind::Range) => {
                LeafKind::Number
            }
            (_, InputKind::File) => LeafKind::File,
            _ => LeafKind::Unknown,
        };
        let leaf = Shape::Leaf(Leaf::new(kind));
        Self::new(
            field.clone(),
            if field.is_multiple() { leaf.list() } else { leaf },
            Absence::Missing,
        )
    }

    /// Its declared name.
    #[inline]
    pub fn name(&self) -> &str {
        self.field.name()
    }

    /// Whether it takes the names that its owner does not declare, as a flattened map does.
    pub fn is_open(&self) -> bool {
        self.is_flattened && !self.is_published
    }

    /// Whether serde has a default for it.
    pub fn has_default(&self) -> bool {
        matches!(self.absence, Absence::Empty | Absence::Custom)
    }

    pub(super) fn add_relations(&self, found: &mut Vec<Description>) {
        found.extend(self.field.relation());
        self.shape.add_relations(found);
    }

    /// Its value in `object`, which its type was read from or written to.
    pub(crate) fn value_in<'v>(&self, object: &'v Value<'v>) -> Option<&'v Value<'v>> {
        let Value::Object(map) = object else { return None };
        let mut names =
            [self.name()].into_iter().chain(self.written_name).chain(self.aliases.iter().copied());
        names.find_map(|name| map.get(name))
    }
}
