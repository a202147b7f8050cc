//! The application as its clients see it.

#![expect(clippy::unwrap_used, clippy::expect_used, reason = "helpers of tests")]

mod chinook;
mod client;
mod command;
mod creating;
mod listing;
mod playlists;
mod reading;
mod relation_fields;
mod states;
