//! What every layer needs: errors, limits and small helpers.

mod error;
mod group;
mod limits;
#[macro_use]
mod properties;

pub(crate) use error::Cause;
pub use error::Error;
pub(crate) use group::first_repeat;
pub use group::for_each_group;
pub use limits::Limits;
pub use properties::apply;

pub(crate) use error::NoResource;
