//! The tools that a format reads with: documents into the model, and request bodies into values.

mod body;
mod draft;
#[cfg(feature = "xml")]
mod markup;
mod node;
mod reader;
mod tape;
mod warnings;

pub use body::{Body, Entry};
pub use draft::Draft;
#[cfg(feature = "xml")]
pub use markup::{Element, Syntax};
pub use node::Node;
pub use reader::{ReadContext, Reader};
pub use warnings::Warning;
pub(crate) use warnings::Warnings;
