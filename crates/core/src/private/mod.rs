//! For relmap's own crates and the code that its derives generate. Exempt from semantic versioning.

mod fields;
mod functions;
mod relations;
mod runtime;
mod values;

pub use fields::*;
pub use functions::*;
pub use relations::*;
pub use runtime::*;
pub use serde;
pub use values::*;

pub use crate::forms::PATCH_TOKEN;
pub use crate::mapping::{Settings, Sink, Workspace, emit_collection};
pub use crate::media_type::{MediaType, split_list};
pub use crate::model::{HrefWriter, StaticName, StaticRel};
pub use crate::value::deserializer::{ValueDeserializer, parse_bool};
