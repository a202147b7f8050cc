//! The heart of [relmap](https://docs.rs/relmap): the neutral resource model, the traits that map
//! domain values into it, and the traits that write it out and read it back.
//!
//! Applications use the `relmap` crate, which re-exports all of this. A crate that adds a format
//! needs only this one: start at [`format`](mod@format).

// The layers, from the bottom. Each uses only those before it, which `tests/layers.rs` checks.

#[macro_use]
mod base;

mod text;

mod value;

mod model;

mod mapping;

mod write;

mod read;

mod spelling;

mod schema;

pub mod format;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use base::{Error, Limits};
pub use mapping::{
    Case, Context, Mapped, Mapper, MaybeLoaded, OwnMapper, Policy, Reference, RelationBuilder,
    ResourceBuilder, Selection, ToDocument, ToForm, ToResource,
};
pub use model::{
    Association, Attribute, Cardinality, Choice, Choices, CollectionResource, Description,
    Document, Encoding, Extent, Field, Form, Href, InputKind, Link, Meta, Method, Patch, Problem,
    Rel, Relation, Render, Request, Resource, Source, Violation,
};
pub use text::Name;
pub use value::{Map, Number, Value};

/// The manual's example is compiled here, where no other relmap crate is in reach.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/formats/writing-your-own.md")]
mod writing_your_own {}
