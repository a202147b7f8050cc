//! [RFC 6570](https://www.rfc-editor.org/rfc/rfc6570) URI templates, level 4, with partial
//! expansion.
//!
//! ```
//! use relmap_uri_template::{Binding, UriTemplate};
//!
//! let template = UriTemplate::parse("/search{?q,page}")?;
//! let bind = |name: &str| (name == "q").then(|| Binding::from("x y"));
//! assert_eq!(template.expand(bind)?, "/search?q=x%20y");
//! assert_eq!(template.expand_partial(bind)?, "/search?q=x%20y{&page}");
//! # Ok::<(), relmap_uri_template::Error>(())
//! ```

mod encode;
mod error;
mod expand;
mod matching;
mod operator;
mod template;

pub use encode::{encode_component, encode_reserved};
pub use error::Error;
pub use expand::Binding;
#[doc(hidden)]
pub use matching::PathPiece;
pub use template::{Expression, Part, UriTemplate, Variable};
