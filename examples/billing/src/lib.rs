//! Billing: `entities` are the rows, `resources` what clients see of them, `inputs` what clients
//! may send, `rules` who may do what and when, `routes` what each request does, and `store` the
//! queries. None of them knows a format.

mod caller;
mod choices;
pub mod database;
mod entities;
mod error;
mod inputs;
mod resources;
mod routes;
mod rules;
mod store;
mod values;

use axum::middleware::from_fn;
use axum::{Extension, Router};
use relmap::html::Html;
use relmap::{Policy, Runner};
use relmap_axum::{RelmapLayer, with_method_override};
use relmap_openapi::{HydraDocument, OpenApi};
use sea_orm::DatabaseConnection;

/// The application, with links under `base_url`.
///
/// # Errors
/// When `base_url` is malformed.
pub fn app(db: DatabaseConnection, base_url: &str) -> Result<Router, relmap::Error> {
    let (runner, api) = (runner(base_url)?, routes::all());
    let document = OpenApi::new("Billing", "1").build(&runner, api.routes())?;
    let hydra = HydraDocument::new("Billing", "/", &runner, api.routes())?;
    let router = api
        .into_router()
        .layer(Extension(document))
        .layer(Extension(hydra))
        .layer(from_fn(caller::identify))
        .layer(RelmapLayer::new(runner.clone()))
        .with_state(db);
    Ok(with_method_override(router, runner))
}

fn runner(base_url: &str) -> Result<Runner, relmap::Error> {
    Runner::builder()
        .base_url(base_url)
        .policy(Policy::new().with_curie("billing", &format!("{base_url}/rels/{{rel}}")))
        .format(Html::new().with_title("Billing"))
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
