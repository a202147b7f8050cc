//! Names, pointers and other text, kept so that it is quick to compare and to write.

mod media_type;
mod name;
mod padded;
mod pointer;
pub mod reserved;
mod scan;
mod url_text;

pub use media_type::{MediaType, split_list};
pub use name::{Name, StaticName};
pub(crate) use padded::Padded;
pub use pointer::{path_step, pointer_key, pointer_step};
pub(crate) use url_text::UrlText;

pub(crate) use scan::all_bytes;
