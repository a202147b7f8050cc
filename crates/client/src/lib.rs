//! A client for hypermedia APIs. It follows links and fills forms, the same in HAL, HAL-FORMS,
//! JSON:API, Siren, Collection+JSON, Mason and the other formats that [relmap](https://docs.rs/relmap) reads.
//!
//! ```no_run
//! # async fn run() -> Result<(), relmap_client::Error> {
//! let client = relmap_client::Client::new("http://127.0.0.1:3000")?;
//! let artists = client.get("/").await?.follow("artists").await?;
//! let artist = artists.form("create")?.set("name", "Nina Simone").submit().await?;
//! let mut albums = artist.follow("albums").items();
//! while let Some(album) = albums.next().await {
//!     println!("{:?}", album?.attribute("title"));
//! }
//! # Ok(()) }
//! ```
//!
//! [`Client::for_service`] talks to an axum `Router`, or any tower service, with no socket, and
//! [`Client::check`] crawls a whole application. The client runs on tokio, and has no cache.
//!
//! # Features
//!
//! | Feature | Adds | Default |
//! |---|---|---|
//! | `reqwest` | HTTP over sockets | yes |
//! | `tls` | HTTPS, with rustls and the system's root certificates | yes |

mod builder;
mod check;
mod client;
mod error;
mod follow;
mod form;
mod formats;
mod http;
mod items;
mod representation;
mod targets;
mod template;
mod walk;

pub use builder::ClientBuilder;
pub use check::{Check, Finding, FindingKind, Progress, Report};
pub use client::Client;
pub use error::{Error, ErrorKind};
pub use follow::Follow;
pub use form::{File, FilledForm};
pub use items::Items;
#[doc(no_inline)]
pub use relmap_core::{Form, Limits, Link, Method, Problem, Resource, Value};
pub use representation::Representation;
#[doc(no_inline)]
pub use url::Url;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/client.md")]
mod manual {}
