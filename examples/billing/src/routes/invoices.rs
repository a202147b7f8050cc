//! Reads invoices, and moves them from state to state.

use axum::Extension;
use axum::extract::Path;
use relmap::Collection;
use relmap_axum::{CurrentRequest, Hypermedia, Selected, Submission};

use super::{Db, List, One, page};
use crate::choices;
use crate::error::Error;
use crate::inputs::InvoiceSearch;
use crate::resources::{Invoice, InvoiceDetail, InvoiceList};
use crate::rules::{Action, Role};
use crate::store::{Wanted, begin_read, begin_write, commit, customers, invoices};

/// All invoices, or one customer's.
pub(super) async fn list(
    db: Db,
    slug: Option<Path<String>>,
    request: CurrentRequest,
    selected: Selected<Invoice>,
    search: Submission<InvoiceSearch>,
) -> List<Invoice> {
    let page = page(&request)?;
    let db = begin_read(&db).await?;
    let mut filter = invoices::Filter { customer_id: None, state: search.state };
    if let Some(Path(slug)) = slug {
        let customer = customers::by_slug(&db, &slug).await?.ok_or(Error::NotFound)?;
        filter.customer_id = Some(customer.row.id);
    }
    let (invoices, page) = invoices::list(&db, filter, page, &Wanted::for_list(&selected)).await?;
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
) -> One<InvoiceDetail> {
    action.check_role(role)?;
    let db = begin_write(&db).await?;
    invoices::advance(&db, id, action).await?;
    let invoice = invoices::get(&db, id, &Wanted::for_one(&selected)).await?;
    commit(db).await?;
    Ok(Hypermedia(InvoiceDetail { invoice }))
}
