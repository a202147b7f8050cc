//! What each request does.

mod customers;
mod drafts;
mod invoices;
mod lines;
mod playlists;
mod rels;
mod tracks;

use axum::routing::{get, post};
use axum::{Extension, Router};
use relmap::{Collection, Problem, ToForm};
use relmap_axum::{Hypermedia, Submission, path};
use sea_orm::DatabaseConnection;
use serde::de::DeserializeOwned;

use crate::error::Error;
use crate::resources::{
    Customer, Home, Invoice, Line, NewInvoice, Playlist, RelDescription, Track,
};
use crate::rules::Action;

type Db = axum::extract::State<DatabaseConnection>;
type One<T> = Result<Hypermedia<T>, Problem>;
type List<T> = One<Collection<Vec<T>>>;

pub(crate) fn all() -> Router<DatabaseConnection> {
    let (customer, invoice, playlist) = (path::<Customer>(), path::<Invoice>(), path::<Playlist>());
    let advance = |action: Action| post(invoices::advance).layer(Extension(action));
    Router::new()
        .route(&path::<Home>(), get(async || Hypermedia(Home)))
        .route(&path::<RelDescription>(), get(rels::show))
        .route("/customers", get(customers::list))
        .route(&customer, get(customers::show))
        .route(&format!("{customer}/invoices"), get(invoices::list))
        .route("/invoices", get(invoices::list).post(drafts::create))
        .route(&path::<NewInvoice>(), get(drafts::form))
        .route(&invoice, get(invoices::show).put(drafts::replace).delete(drafts::delete))
        .route(&format!("{invoice}/issue"), advance(Action::Issue))
        .route(&format!("{invoice}/pay"), advance(Action::Pay))
        .route(&format!("{invoice}/void"), advance(Action::Void))
        .route(&format!("{invoice}/lines"), get(lines::list))
        .route(&path::<Line>(), get(lines::show))
        .route("/tracks", get(tracks::list))
        .route(&path::<Track>(), get(tracks::show))
        .route("/playlists", get(playlists::list))
        .route(&playlist, get(playlists::show).patch(playlists::edit))
        .route(&format!("{playlist}/tracks"), get(tracks::list))
        .route(
            &format!("{playlist}/relationships/tracks"),
            get(playlists::tracks)
                .post(playlists::change)
                .patch(playlists::change)
                .delete(playlists::change),
        )
}

/// An unknown target is a fault in the form, so the client gets the form back.
fn refusal<T: DeserializeOwned + ToForm>(error: Error, input: &Submission<T>) -> Problem {
    match error {
        Error::UnknownTarget(field) => input.reject_unknown_target(&field),
        other => other.into(),
    }
}
