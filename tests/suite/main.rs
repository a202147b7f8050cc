//! Tests that span the crates. Those marked `#[ignore]` need `RELMAP_FIXTURES` or outside tools.

#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "helpers fail as tests do"
)]
#![allow(clippy::duplicated_attributes, reason = "two links may share a rel")]

mod support;

mod conformance;
mod derive;
mod ecosystem;
mod html;
mod identity;
mod input;
mod json_api;
mod linkage;
mod lists;
mod negotiation;
mod openapi;
mod outside_tools;
mod paging;
mod pitfalls;
mod properties;
mod readers;
mod reuse;
mod runner;
mod snapshots;
mod store;
mod submissions;
mod typed;
mod web;
mod yaks;
