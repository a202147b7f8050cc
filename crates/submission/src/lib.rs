//! Request bodies for [relmap](https://docs.rs/relmap): any encoding in, one checked type out.
//!
//! Applications use it through the `relmap` crate. A body goes through `wire` (bytes to named
//! values), `binding` (names to fields), `constraints` and `typed` (values to the input type).

mod binding;
mod calendar;
mod constraints;
mod identity;
mod origin;
mod submission;
mod submit;
mod typed;
mod upload;
mod wire;

pub use submission::Submission;
pub use upload::Upload;

/// For the `relmap` crate. Exempt from semantic versioning.
#[doc(hidden)]
pub mod __private {
    pub use crate::submit::submit;
    pub use crate::wire::{BodyLimit, decode};
}
