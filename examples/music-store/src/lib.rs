//! A music store: `resources` says what clients see, `inputs` what they may send, `routes` what
//! each request does, and `store` how it is kept. None of them knows a format.

mod error;
mod inputs;
mod resources;
mod routes;
mod store;

use axum::{Extension, Router};
use relmap::html::Html;
use relmap::{Policy, Runner};
use relmap_axum::{RelmapLayer, with_method_override};
use relmap_openapi::{HydraDocument, OpenApi};

pub use store::Store;

/// The application, with links under `base_url`.
///
/// # Errors
/// When `base_url` is malformed.
pub fn app(store: Store, base_url: &str) -> Result<Router, relmap::Error> {
    let (runner, api) = (runner(base_url)?, routes::all());
    let document = OpenApi::new("Music store", "1").build(&runner, api.routes())?;
    let hydra = HydraDocument::new("Music store", "/", &runner, api.routes())?;
    let router = api
        .into_router()
        .layer(Extension(document))
        .layer(Extension(hydra))
        .layer(RelmapLayer::new(runner.clone()));
    Ok(with_method_override(router.with_state(store), runner))
}

fn runner(base_url: &str) -> Result<Runner, relmap::Error> {
    Runner::builder()
        .base_url(base_url)
        .policy(Policy::new().with_curie("store", &format!("{base_url}/rels/{{rel}}")))
        .format(Html::new().with_title("Music store"))
        .format(api_docs::json_ld())
        .etags()
        .build()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_declarations_fit_the_routes() {
        let mistakes =
            crate::routes::all().routes().check(&crate::runner("http://localhost").unwrap());
        assert_eq!(mistakes, Vec::<String>::new());
    }
}
