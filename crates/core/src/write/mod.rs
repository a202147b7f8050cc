//! The tools that a format writes with: the context, and writers of JSON and markup.

mod context;
mod json;
mod markup;
mod rel_text;
mod value_shape;

pub(crate) use context::Base;
pub use context::WriteContext;
pub use json::JsonWriter;
pub use markup::MarkupWriter;
pub use rel_text::{Curie, RelText};
pub use value_shape::ValueShape;
