use std::collections::HashMap;

use relmap::{MaybeLoaded, Page};
use sea_orm::entity::prelude::*;
use sea_orm::{Condition, IntoActiveModel, QueryOrder, QuerySelect, SelectTwoRequired, Set};

use super::{Transaction, Wanted, customers, lines};
use crate::entities::{invoice, invoice_status};
use crate::error::Error;
use crate::resources::Invoice;
use crate::rules::Action;
use crate::values::InvoiceState;

type Query = SelectTwoRequired<invoice::Entity, invoice_status::Entity>;

pub(crate) struct Filter {
    pub(crate) customer_id: Option<i64>,
    pub(crate) state: Option<InvoiceState>,
}

fn select() -> Query {
    invoice::Entity::find()
        .find_both_related(invoice_status::Entity)
        .order_by_asc(invoice::Column::Id)
}

pub(crate) async fn get(db: &Transaction, id: i64, wanted: &Wanted<'_>) -> Result<Invoice, Error> {
    let query = select().filter(invoice::Column::Id.eq(id));
    load(db, query, wanted).await?.pop().ok_or(Error::NotFound)
}

pub(crate) async fn list(
    db: &Transaction,
    filter: Filter,
    page: Page,
    wanted: &Wanted<'_>,
) -> Result<(Vec<Invoice>, Page), Error> {
    let condition = Condition::all()
        .add_option(filter.customer_id.map(|id| invoice::Column::CustomerId.eq(id)))
        .add_option(filter.state.map(|state| invoice_status::Column::State.eq(state)));
    let all = invoice::Entity::find().inner_join(invoice_status::Entity);
    let total = all.filter(condition.clone()).count(db).await?;
    let query = select().filter(condition).offset(page.offset()).limit(page.size());
    Ok((load(db, query, wanted).await?, page.with_total(total)))
}

pub(super) async fn by_customer(
    db: &Transaction,
    customer_ids: Vec<i64>,
    wanted: &Wanted<'_>,
) -> Result<HashMap<i64, Vec<Invoice>>, Error> {
    let query = select().filter(invoice::Column::CustomerId.is_in(customer_ids));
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
        let (state, payment) = (status.state, status.payment);
        invoices.push(Invoice { row, state, payment, customer, lines: MaybeLoaded::NotLoaded });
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

/// Moves an invoice to the state that `action` leads to.
pub(crate) async fn advance(db: &Transaction, id: i64, action: Action) -> Result<(), Error> {
    let status = status(db, id).await?;
    let state = Set(action.apply(status.state)?);
    invoice_status::ActiveModel { state, ..status.into_active_model() }.update(db).await?;
    Ok(())
}
