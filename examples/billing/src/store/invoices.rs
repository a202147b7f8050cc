use std::collections::HashMap;

use relmap::{Listing, MaybeLoaded, Page};
use sea_orm::entity::prelude::*;
use sea_orm::{QueryOrder, SelectTwoRequired, Set};

use super::listing::{condition, page_of};
use super::{Transaction, Wanted, customers, lines};
use crate::entities::{invoice, invoice_status};
use crate::error::Error;
use crate::resources::Invoice;

use crate::values::InvoiceState;

type Query = SelectTwoRequired<invoice::Entity, invoice_status::Entity>;

fn select() -> Query {
    invoice::Entity::find().find_both_related(invoice_status::Entity)
}

pub(crate) async fn get(db: &Transaction, id: i64, wanted: &Wanted<'_>) -> Result<Invoice, Error> {
    let query = select().filter(invoice::Column::Id.eq(id));
    load(db, query, wanted).await?.pop().ok_or(Error::NotFound)
}

/// All invoices, or one customer's.
pub(crate) async fn list(
    db: &Transaction,
    customer_id: Option<i64>,
    listing: &Listing<Invoice>,
) -> Result<(Vec<Invoice>, Page), Error> {
    let condition =
        condition(listing).add_option(customer_id.map(|id| invoice::Column::CustomerId.eq(id)));
    let all = invoice::Entity::find().inner_join(invoice_status::Entity);
    let total = all.filter(condition.clone()).count(db).await?;
    let query = page_of(select().filter(condition), listing, invoice::Column::Id.into_expr());
    let invoices = load(db, query, &Wanted::for_list(listing.selection())).await?;
    Ok((invoices, listing.page().with_total(total)))
}

pub(super) async fn by_customer(
    db: &Transaction,
    customer_ids: Vec<i64>,
    wanted: &Wanted<'_>,
) -> Result<HashMap<i64, Vec<Invoice>>, Error> {
    let query = select()
        .filter(invoice::Column::CustomerId.is_in(customer_ids))
        .order_by_asc(invoice::Column::Id);
    let mut groups: HashMap<_, Vec<_>> = HashMap::new();
    for invoice in load(db, query, wanted).await? {
        groups.entry(invoice.row.customer_id).or_default().push(invoice);
    }
    Ok(groups)
}

async fn load(db: &Transaction, query: Query, wanted: &Wanted<'_>) -> Result<Vec<Invoice>, Error> {
    let rows = query.all(db).await?;
    let customer_ids = rows.iter().map(|(row, _)| row.customer_id).collect();
    let customers = customers::by_ids(db, customer_ids).await?;

    let mut invoices = Vec::with_capacity(rows.len());
    for (row, status) in rows {
        let customer = customers
            .get(&row.customer_id)
            .cloned()
            .ok_or_else(|| DbErr::RecordNotFound(format!("the customer of invoice {}", row.id)))?;
        let invoice_status::Model { state, payment, revision, .. } = status;
        invoices.push(Invoice {
            row,
            state,
            payment,
            revision,
            customer,
            lines: MaybeLoaded::NotLoaded,
        });
    }

    if let Some(wanted) = wanted.relation("lines") {
        let ids = invoices.iter().map(|invoice| invoice.row.id).collect();
        let mut lines = lines::by_invoice(db, ids, &wanted).await?;
        for invoice in &mut invoices {
            invoice.lines = MaybeLoaded::Loaded(lines.remove(&invoice.row.id).unwrap_or_default());
        }
    }
    Ok(invoices)
}

pub(crate) async fn status(db: &Transaction, id: i64) -> Result<invoice_status::Model, Error> {
    invoice_status::Entity::find_by_id(id).one(db).await?.ok_or(Error::NotFound)
}

/// Moves an invoice to `state`.
pub(crate) async fn advance(
    db: &Transaction,
    invoice: &Invoice,
    state: InvoiceState,
) -> Result<(), Error> {
    let status = invoice_status::ActiveModel {
        invoice_id: Set(invoice.row.id),
        state: Set(state),
        revision: Set(invoice.revision + 1),
        ..Default::default()
    };
    status.update(db).await?;
    Ok(())
}
