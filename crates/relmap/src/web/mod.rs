//! Every HTTP decision that the glue crates share. They only convert types.

mod exchange;
mod method_override;
mod reply;
mod types;

pub use exchange::{
    BodyBuffer, Exchange, MAX_ERROR_TEXT, is_bare_error, missing_layer, vary_needs_accept,
};

pub use method_override::{Override, method_override};
pub use reply::{Chunks, Deferred, Outcome, Reply};
