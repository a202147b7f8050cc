//! What each request does.

mod customers;
mod drafts;
mod invoices;
mod lines;
mod playlists;
mod rels;
mod tracks;

use axum::Extension;
use relmap::{Collection, Problem, ToForm};
use relmap_axum::{Hypermedia, Submission, path};
use relmap_openapi::axum::{ApiRouter, get, post};
use sea_orm::DatabaseConnection;
use serde::de::DeserializeOwned;

use crate::error::Error;
use crate::resources::{
    Customer, Home, Invoice, InvoiceList, Line, NewInvoice, Playlist, RelDescription, Track,
};
use crate::rules::Action;

type Db = axum::extract::State<DatabaseConnection>;
type One<T> = Result<Hypermedia<T>, Problem>;
type List<T> = One<Collection<Vec<T>>>;

pub(crate) fn all() -> ApiRouter<DatabaseConnection> {
    ApiRouter::new()
        .route(
            &path::<Home>(),
            get(async || Hypermedia(Home)).describe(|it| it.summary("Start here")),
        )
        .route(&path::<RelDescription>(), get(rels::show))
        .route("/customers", get(customers::list))
        .route(&path::<Customer>(), get(customers::show))
        .describe(|it| it.tag("Billing"))
        .merge(of_invoices().describe(|it| it.tag("Invoices")))
        .merge(of_catalogue().describe(|it| it.tag("Catalogue")))
        .describe(crate::caller::describe)
        .merge(api_docs::routes())
}

fn of_invoices() -> ApiRouter<DatabaseConnection> {
    let (customer, invoice) = (path::<Customer>(), path::<Invoice>());
    let listed = || get(invoices::list).describe(|it| it.head::<InvoiceList>());
    let advance = |action: Action, summary| {
        post(invoices::advance)
            .describe(|it| {
                it.summary(summary).response(409, "The invoice's state does not allow it.")
            })
            .map(|methods| methods.layer(Extension(action)))
    };
    ApiRouter::new()
        .route("/invoices", listed().post(drafts::create).describe(|it| it.summary("Add a draft")))
        .route(&format!("{customer}/invoices"), listed())
        .route(&path::<NewInvoice>(), get(drafts::form))
        .route(&invoice, get(invoices::show).put(drafts::replace).delete(drafts::delete))
        .route(&format!("{invoice}/issue"), advance(Action::Issue, "Make a draft final"))
        .route(&format!("{invoice}/pay"), advance(Action::Pay, "Mark an invoice as paid"))
        .route(&format!("{invoice}/void"), advance(Action::Void, "Cancel an invoice"))
        .route(&format!("{invoice}/lines"), get(lines::list))
        .route(&path::<Line>(), get(lines::show))
}

fn of_catalogue() -> ApiRouter<DatabaseConnection> {
    let playlist = path::<Playlist>();
    let linkage = get(playlists::tracks)
        .post(playlists::change)
        .patch(playlists::change)
        .delete(playlists::change);
    ApiRouter::new()
        .route("/tracks", get(tracks::list))
        .route(&path::<Track>(), get(tracks::show))
        .route("/playlists", get(playlists::list))
        .route(&playlist, get(playlists::show).patch(playlists::edit))
        .route(&format!("{playlist}/tracks"), get(tracks::list))
        .route(&format!("{playlist}/relationships/tracks"), linkage)
}

/// An unknown target is a fault in the form, so the client gets the form back.
fn refusal<T: DeserializeOwned + ToForm>(error: Error, input: &Submission<T>) -> Problem {
    match error {
        Error::UnknownTarget(field) => input.reject_unknown_target(&field),
        other => other.into(),
    }
}
