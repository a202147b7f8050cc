//! For an application's own tests: snapshots of its output, and a check of its declarations.

pub(crate) mod declarations;
mod snapshot;

pub use declarations::check_declarations;
pub use snapshot::snapshot;
