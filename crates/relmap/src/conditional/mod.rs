//! Conditional requests (RFC 9110, section 13).
//!
//! A read is judged by the whole entity tag of the representation that it would get. A write is
//! judged by the resource's version alone, which the tags of all its representations start with.

mod reads;
mod tag;
#[cfg(feature = "__web")]
mod writes;

use relmap_core::{Problem, Source, Violation};

#[cfg(feature = "__web")]
pub use writes::Demand;
#[cfg(feature = "__web")]
pub(crate) use writes::{Current, has_precondition};

const IF_MATCH: &str = "If-Match";
const IF_NONE_MATCH: &str = "If-None-Match";

fn failed(header: &'static str, message: &str) -> Problem {
    let violation = Violation::new(Source::Header(header.into()), message);
    Problem::new(412).with_violation(violation.with_code("precondition_failed"))
}
