//! [relmap](https://docs.rs/relmap) for actix-web.
//!
//! ```
//! use actix_web::{App, web};
//! use relmap::{Problem, Runner, ToResource};
//! use relmap_actix::{Hypermedia, Relmap};
//!
//! #[derive(ToResource)]
//! #[relmap(type = "albums", href = "/albums/{id}")]
//! struct Album {
//!     id: u64,
//! }
//!
//! async fn album(id: web::Path<u64>) -> Result<Hypermedia<Album>, Problem> {
//!     if *id == 1 { Ok(Hypermedia(Album { id: *id })) } else { Err(Problem::not_found()) }
//! }
//!
//! fn configure(runner: Runner) {
//!     let app = App::new().wrap(Relmap::new(runner)).service(web::resource("/albums/{id}").get(album));
//! }
//! ```
//!
//! A handler takes this crate's [`Submission`]. With `relmap`'s, the build stops and says so:
//!
//! ```compile_fail,E0080
//! async fn create(_: relmap::Submission<()>) -> &'static str { "" }
//! let route = actix_web::web::post().to(create);
//! ```

mod convert;
mod extract;
mod method_override;
mod middleware;
mod placement;
mod respond;
mod route;

pub use middleware::{Relmap, RelmapService};

pub use route::path;

relmap::__web_types!();
