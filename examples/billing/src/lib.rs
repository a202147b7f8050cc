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

use axum::Router;
use axum::middleware::from_fn;
use relmap::html::Html;
use relmap::{Policy, Runner};
use relmap_axum::{RelmapLayer, with_method_override};
use sea_orm::DatabaseConnection;

/// The application, with links under `base_url`.
///
/// # Errors
/// When `base_url` is malformed.
pub fn app(db: DatabaseConnection, base_url: &str) -> Result<Router, relmap::Error> {
    let runner = runner(base_url)?;
    let router = routes::all()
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
        .etags()
        .build()
}

#[cfg(test)]
mod tests {
    use relmap::ToResource;

    use crate::resources::*;

    #[test]
    fn the_declarations_have_no_mistakes() {
        let roots = [
            Home::DESCRIPTION,
            Account::DESCRIPTION,
            InvoiceList::DESCRIPTION,
            InvoiceDetail::DESCRIPTION,
            NewInvoice::DESCRIPTION,
            Playlist::DESCRIPTION,
        ];
        let runner = crate::runner("http://127.0.0.1").unwrap();
        assert_eq!(relmap::testing::check_declarations(&runner, &roots), Vec::<String>::new());
    }
}
