//! How the fields of a nested form belong together.

use compact_str::CompactString;

use crate::model::Field;

/// One part of a form's [outline](crate::Form::outline).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Part {
    /// One input.
    Field(Box<Field>),
    /// Inputs that belong together.
    Group(Box<Group>),
}

/// The inputs of one nested value.
#[derive(Debug, Clone, PartialEq)]
pub struct Group {
    pub(crate) kind: GroupKind,
    pub(crate) field: Field,
    pub(crate) parts: Vec<Part>,
    pub(crate) can_add: bool,
    pub(crate) can_remove: bool,
    pub(crate) is_new: bool,
}

/// What a [`Group`] stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupKind {
    /// A struct or tuple. Its parts are its members.
    Object,
    /// A list. Its parts are rows.
    List,
    /// A map. Its parts are rows, each labelled with its key.
    Map,
    /// One item of a list or map. Its one part is that item.
    Row,
    /// An enum. Its first part is the field that picks a variant, and the others are the variants,
    /// in the order of that field's choices.
    Union,
    /// The inputs that count only when its variant is picked.
    Variant,
}

impl Group {
    /// What it stands for.
    pub fn kind(&self) -> GroupKind {
        self.kind
    }

    /// The group as if it were one field: its name, label, errors and limits. It has no value.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// What it holds, in order.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = &Part> + Clone {
        self.parts.iter()
    }

    /// Whether a client may ask, by [`ADD`](crate::format::reserved::ADD), for another row, or for
    /// the inputs of a type that contains itself.
    pub fn can_add(&self) -> bool {
        self.can_add
    }

    /// Whether a client may ask, by [`REMOVE`](crate::format::reserved::REMOVE), to be rid of it.
    pub fn can_remove(&self) -> bool {
        self.can_remove
    }

    /// Whether the client has just asked for it.
    pub fn is_new(&self) -> bool {
        self.is_new
    }
}

impl Part {
    /// The field, or the group's.
    pub fn field(&self) -> &Field {
        match self {
            Self::Field(field) => field,
            Self::Group(group) => &group.field,
        }
    }

    /// Calls `visit` for each field in it, and each group's.
    pub(crate) fn for_each_field(&mut self, visit: &mut impl FnMut(&mut Field)) {
        match self {
            Self::Field(field) => visit(field),
            Self::Group(group) => {
                visit(&mut group.field);
                for part in &mut group.parts {
                    part.for_each_field(visit);
                }
            }
        }
    }

    pub(super) fn map_inputs(self, change: &mut impl FnMut(Field) -> Field) -> Self {
        match self {
            Self::Field(field) => Self::Field(Box::new(change(*field))),
            Self::Group(mut group) => {
                group.parts = group.parts.into_iter().map(|part| part.map_inputs(change)).collect();
                Self::Group(group)
            }
        }
    }
}

/// What a published form keeps of its structure.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Nesting {
    /// The top-level fields, each with its whole value.
    pub(crate) declared: Vec<Field>,
    pub(crate) outline: Vec<Part>,
}

/// A change to a form's rows that a person asked for.
#[derive(Debug, Clone, PartialEq)]
pub enum Edit {
    /// One more row.
    Add {
        /// The list, map or optional group.
        group: CompactString,
        /// For a map, the new key.
        key: CompactString,
    },
    /// The row or optional group of this name goes.
    Remove(CompactString),
}
