//! The tools that a format reads with: documents into the model, and request bodies into values.

mod body;
mod draft;
mod node;
mod reader;

pub use body::{Body, Entry};
pub use draft::Draft;
pub use node::Node;
pub use reader::{ReadContext, Reader, Warning};
