//! The program as a user runs it. `.ci/client` runs the ignored tests, which are all in `proof`.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers fail as tests do")]

mod commands;
mod proof;
mod safety;
mod support;
