//! The heart of [relmap](https://docs.rs/relmap): the neutral resource model, the traits that map
//! domain values into it, and the traits that write it out and read it back.
//!
//! Applications use the `relmap` crate, which re-exports all of this. A crate that adds a format
//! needs only this one: start at [`format`](mod@format).

#[macro_use]
mod properties;

mod error;
pub mod format;
mod forms;
mod limits;
mod mapping;
mod media_type;
mod model;
mod problem;
mod request;
mod value;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use error::Error;
pub use forms::{Choice, Choices, Encoding, Field, Form, InputKind, Patch, ToForm};
pub use limits::Limits;
pub use mapping::{
    Association, Case, Context, Description, Mapped, Mapper, MaybeLoaded, OwnMapper, Policy,
    RelationBuilder, ResourceBuilder, Selection, ToDocument, ToResource,
};
pub use model::{
    Attribute, Cardinality, CollectionResource, Document, Extent, Href, Link, Method, Name, Rel,
    Relation, Render, Resource,
};
pub use problem::{Problem, Source, Violation};
pub use request::Request;
pub use value::{Map, Number, Value};

/// The manual's example is compiled here, where no other relmap crate is in reach.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/formats/writing-your-own.md")]
mod writing_your_own {}
