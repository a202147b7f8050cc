//! HAL and its relatives for [relmap](https://docs.rs/relmap): [`Hal`], [`HalForms`], [`Halo`] and
//! [`HalXml`].

mod dialects;
mod links;
mod read;
mod schema;
mod templates;
mod write;
mod xml;

pub use dialects::{Hal, HalForms, Halo};
pub use xml::HalXml;

/// What this crate's readers keep beyond the model, its writers put back.
const FAMILY: &str = "hal";
