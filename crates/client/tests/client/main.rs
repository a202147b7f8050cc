//! The client as its users call it.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers fail as tests do")]

mod check;
mod following;
mod forms;
mod lists;
mod nested;
mod store;
mod support;
mod trust;
mod types;
