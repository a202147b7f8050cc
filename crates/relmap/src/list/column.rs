//! What `#[derive(Columns)]` declares.

use relmap_core::__private::derived::serde;
use relmap_core::__private::runner::{public_name, public_relation_name};
use relmap_core::__private::shape::{Input, Mismatch, Shape, ShapeBuilder};
use relmap_core::{Context, Field, Name};

use super::Operator;
use crate::Paging;

/// A type whose lists can be sorted and filtered. Only the derive implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` declares no columns to sort and filter by",
    note = "add `#[derive(Columns)]` to it, and `#[list(sort, filter)]` to some of its fields"
)]
pub trait Columns {
    /// What stands for a column: an ORM's type, an enum, or by default `&'static str`.
    type Column;
    /// What a filter's value becomes once it has been read as its field's type: a database driver's
    /// value, or by default [`Value`](crate::Value).
    type Value;

    #[doc(hidden)]
    fn __declaration(context: &Context<'_>) -> Declaration<Self::Column, Self::Value>;
}

#[derive(Debug)]
#[expect(missing_docs, reason = "each is an option in the derive reference")]
pub struct Declaration<C, V> {
    pub columns: Vec<Column<C, V>>,
    pub paging: Paging,
    pub own_parameters: &'static [&'static str],
    pub form_name: &'static str,
    pub form_title: &'static str,
}

/// A field that can be sorted or filtered.
#[derive(Debug)]
pub struct Column<C, V> {
    /// What clients know of it.
    pub key: Key,
    /// What the handler gets for it.
    pub make: fn() -> C,
    /// Reads a filter's value, if it is filtered.
    pub parse: Option<Parse<V>>,
}

type Parse<V> = fn(Input<'_>) -> Result<V, Mismatch>;

/// The part of a column that has none of the application's types.
#[derive(Debug, Clone, Copy)]
#[expect(missing_docs, reason = "each is an option in the derive reference")]
pub struct Key {
    pub name: &'static str,
    pub spelling: Spelling,
    pub label: &'static str,
    pub sorts: bool,
    pub filtering: Option<Filtering>,
}

/// Which of the policy's renames apply to a column's name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are the policy's two kinds")]
pub enum Spelling {
    Attribute,
    Relation,
}

/// How a column is filtered.
#[derive(Debug, Clone, Copy)]
pub struct Filtering {
    /// Describes the type of its values, and readies a field for one.
    pub describe: fn(&mut ShapeBuilder, &Context<'_>, &mut Field) -> Shape,
    /// `None` for those that suit the type.
    pub operators: Option<&'static [Operator]>,
    /// What `filter[name]` means, if that is declared.
    pub bare: Option<Operator>,
}

impl Key {
    /// Its name as clients see it.
    pub(super) fn public_name(&self, context: &Context<'_>) -> Name {
        match self.spelling {
            Spelling::Attribute => public_name(self.name, context),
            Spelling::Relation => public_relation_name(self.name, context),
        }
    }
}

/// Converts a filter's value to the `value_type`.
pub fn bind<T: TryInto<V>, V>(value: T) -> Result<V, Mismatch> {
    value.try_into().map_err(|_| serde::de::Error::custom("it is out of range"))
}
