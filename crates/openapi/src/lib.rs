//! OpenAPI 3.1 for [relmap](https://docs.rs/relmap), from the types of an application's handlers.
//!
//! An `ApiRouter`, of the module for your framework, registers each route and notes it in a table of
//! [`Routes`]. [`OpenApi`] makes the document from that table and the runner. The manual is
//! `docs/openapi.md` in the repository.
//!
//! | Feature | Adds |
//! |---|---|
//! | `axum` | The module `axum` |
//! | `actix` | The module `actix` |
//! | `hydra` | `HydraDocument`, the same description for clients of JSON-LD |

#![cfg_attr(
    not(any(feature = "axum", feature = "actix")),
    allow(
        dead_code,
        unused_imports,
        unused_macros,
        reason = "only a framework's module adds routes"
    )
)]

#[cfg(feature = "actix")]
pub mod actix;
#[cfg(feature = "axum")]
pub mod axum;
mod document;
#[cfg(feature = "hydra")]
mod hydra;
mod table;

pub use document::{ApiDocument, OpenApi};
#[cfg(feature = "hydra")]
pub use hydra::HydraDocument;
pub use relmap::format::schema::{Presence, Schema};
pub use table::{DescribeInput, DescribeOutput, DescribedHandler, Operation, Routes, Undescribed};
