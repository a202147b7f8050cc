//! A music store: `resources` says what clients see, `inputs` what they may send, `routes` what
//! each request does, and `store` how it is kept. None of them knows a format.

mod error;
mod inputs;
mod resources;
mod routes;
mod store;

use axum::Router;

use relmap::html::Html;
use relmap::{Policy, Runner};
use relmap_axum::{RelmapLayer, with_method_override};

pub use store::Store;

/// The application, with links under `base_url`.
///
/// # Errors
/// When `base_url` is malformed.
pub fn app(store: Store, base_url: &str) -> Result<Router, relmap::Error> {
    let runner = Runner::builder()
        .base_url(base_url)
        .policy(Policy::new().with_curie("store", &format!("{base_url}/rels/{{rel}}")))
        .format(Html::new().with_title("Music store"))
        .etags()
        .build()?;
    let router = routes::all().layer(RelmapLayer::new(runner.clone())).with_state(store);
    Ok(with_method_override(router, runner))
}
