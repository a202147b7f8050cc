//! For relmap's own crates and the code that its derives generate. Exempt from semantic versioning.

pub mod derived;
pub mod runner;
