//! Every HTTP decision that the glue crates share. They only convert types.

mod answer;
mod body;
mod chunks;
mod exchange;
mod method_override;
mod outcome;
mod precondition;
mod redirect;
mod reply;
mod request_head;
mod route;
mod types;

pub use body::BodyBuffer;
pub use chunks::Chunks;
pub use exchange::{Exchange, missing_layer};
pub use method_override::{Override, method_override};
pub use outcome::{Deferred, MAX_ERROR_TEXT, Outcome, ResponseHead, is_bare_error, passes_through};
pub use reply::{Reply, ReplyBody, vary_needs_accept};
pub use request_head::RequestLine;

pub use route::{RouteSyntax, route};
