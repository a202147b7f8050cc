//! [relmap](https://docs.rs/relmap) for axum.
//!
//! ```
//! use axum::{Router, extract::Path, routing::get};
//! use relmap::{Problem, Runner, ToResource};
//! use relmap_axum::{Hypermedia, RelmapLayer};
//!
//! #[derive(ToResource)]
//! #[relmap(type = "albums", href = "/albums/{id}")]
//! struct Album {
//!     id: u64,
//! }
//!
//! async fn album(Path(id): Path<u64>) -> Result<Hypermedia<Album>, Problem> {
//!     if id == 1 { Ok(Hypermedia(Album { id })) } else { Err(Problem::not_found()) }
//! }
//!
//! fn app(runner: Runner) -> Router {
//!     Router::new().route("/albums/{id}", get(album)).layer(RelmapLayer::new(runner))
//! }
//! ```
//!
//! A handler takes this crate's [`Submission`]. With `relmap`'s, the build stops and says so:
//!
//! ```compile_fail,E0080
//! async fn create(_: relmap::Submission<()>) {}
//! let app: axum::Router = axum::Router::new().route("/", axum::routing::post(create));
//! ```

mod carrier;
mod convert;
mod extract;
mod handling;
mod layer;
mod method_override;
mod respond;
mod route;

pub use layer::{RelmapLayer, RelmapService};
pub use method_override::with_method_override;

pub use route::path;

relmap::__web_types!();
