//! Request bodies for [relmap](https://docs.rs/relmap): any encoding in, one checked type out.
//!
//! Applications use it through the `relmap` crate. `submit` takes a body through four stages:
//!
//! 1. `decode`: bytes to named values, by media type.
//! 2. `arrange`: those to one tree in the shape of the input, however they were spelled.
//! 3. `check`: that tree against the constraints.
//! 4. `deserialize`: that tree to the input type.
//!
//! `refusal` turns what they find into a problem.

mod arrange;
mod check;
mod decode;
mod deserialize;
mod environment;
#[cfg(any(feature = "__actix", feature = "__axum"))]
mod frameworks;
mod identity;
mod name;
mod parts;
mod plan;
mod refill;
mod refusal;
mod submission;
mod submit;
mod upload;

pub use submission::Submission;
pub use upload::Upload;

/// For the `relmap` crate. Exempt from semantic versioning.
#[doc(hidden)]
pub mod __private {
    pub use crate::decode::{BodyLimit, ContentType, decode};
    pub use crate::environment::{Client, Environment};
    pub use crate::submission::{Rejection, submission};
    pub use crate::submit::{reject, submit};
}
