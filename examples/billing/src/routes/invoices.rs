//! Reads invoices, and moves them from state to state.

use axum::Extension;
use axum::extract::Path;
use relmap::Collection;
use relmap_axum::{CurrentRequest, Hypermedia, Listed, Precondition, Selected};

use super::{Db, List, One};
use crate::choices;
use crate::error::Error;

use crate::resources::{Invoice, InvoiceDetail, InvoiceList};
use crate::rules::{Action, Role};
use crate::store::{Wanted, begin_read, begin_write, commit, customers, invoices};

/// All invoices, or one customer's.
pub(super) async fn list(
    db: Db,
    slug: Option<Path<String>>,
    listed: Listed<Invoice>,
) -> List<Invoice> {
    let db = begin_read(&db).await?;
    let customer_id = match slug {
        Some(Path(slug)) => {
            Some(customers::by_slug(&db, &slug).await?.ok_or(Error::NotFound)?.row.id)
        }
        None => None,
    };
    let (invoices, page) = invoices::list(&db, customer_id, &listed).await?;
    Ok(Hypermedia(Collection::new(invoices).with_head(InvoiceList).with_page(page)))
}

pub(super) async fn show(
    db: Db,
    Path(id): Path<i64>,
    Extension(role): Extension<Role>,
    mut request: CurrentRequest,
    selected: Selected<Invoice>,
) -> One<InvoiceDetail> {
    let db = begin_read(&db).await?;
    let invoice = invoices::get(&db, id, &Wanted::for_one(&selected)).await?;
    if Action::Draft.is_open_to(role, invoice.state) {
        choices::load(&db, &mut request).await?;
    }
    Ok(Hypermedia(InvoiceDetail { invoice }))
}

pub(super) async fn advance(
    db: Db,
    Path(id): Path<i64>,
    Extension(action): Extension<Action>,
    Extension(role): Extension<Role>,
    selected: Selected<Invoice>,
    precondition: Precondition,
) -> One<InvoiceDetail> {
    action.check_role(role)?;
    let db = begin_write(&db).await?;
    let current = InvoiceDetail { invoice: invoices::get(&db, id, &Wanted::NOTHING).await? };
    let state = action.apply(current.invoice.state)?;
    precondition.check(&current)?;
    invoices::advance(&db, &current.invoice, state).await?;
    let invoice = invoices::get(&db, id, &Wanted::for_one(&selected)).await?;
    commit(db).await?;
    Ok(Hypermedia(InvoiceDetail { invoice }))
}
