//! What each request does.

mod customers;
mod drafts;
mod invoices;
mod lines;
mod rels;
mod tracks;

use axum::routing::{get, post};
use axum::{Extension, Router};
use relmap::{Collection, Page, Paging, Problem, Request, Violation};
use relmap_axum::{Hypermedia, path};
use sea_orm::DatabaseConnection;

use crate::resources::{Customer, Home, Invoice, Line, NewInvoice, RelDescription, Track};
use crate::rules::Action;

type Db = axum::extract::State<DatabaseConnection>;
type One<T> = Result<Hypermedia<T>, Problem>;
type List<T> = One<Collection<Vec<T>>>;

pub(crate) fn all() -> Router<DatabaseConnection> {
    let (customer, invoice) = (path::<Customer>(), path::<Invoice>());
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
}

fn page(request: &Request) -> Result<Page, Problem> {
    refuse_sort(request)?;
    Paging::by_number().with_size(25, 100).read(request)
}

/// Lists have one order, and JSON:API has a server refuse a `sort` that it cannot honour.
fn refuse_sort(request: &Request) -> Result<(), Problem> {
    if request.query_param("sort").is_some() {
        let violation = Violation::parameter("sort", "Lists are always in id order.");
        return Err(Problem::new(400).with_violation(violation));
    }
    Ok(())
}
