use std::collections::HashMap;

use relmap::{MaybeLoaded, Page};
use sea_orm::entity::prelude::*;
use sea_orm::{QueryOrder, QuerySelect, SelectTwoRequired};

use super::{Transaction, Wanted, invoices};
use crate::entities::{customer, customer_profile};
use crate::error::Error;
use crate::resources::{Account, Customer};

fn select() -> SelectTwoRequired<customer::Entity, customer_profile::Entity> {
    customer::Entity::find()
        .find_both_related(customer_profile::Entity)
        .order_by_asc(customer::Column::Id)
}

pub(crate) async fn by_slug(db: &Transaction, slug: &str) -> Result<Option<Customer>, Error> {
    let row = select().filter(customer_profile::Column::Slug.eq(slug)).one(db).await?;
    Ok(row.map(Customer::from))
}

pub(crate) async fn all_by_name(db: &Transaction) -> Result<Vec<Customer>, Error> {
    let mut customers: Vec<_> = select().all(db).await?.into_iter().map(Customer::from).collect();
    customers.sort_by_cached_key(|customer| customer.row.name());
    Ok(customers)
}

pub(super) async fn by_ids(
    db: &Transaction,
    ids: Vec<i64>,
) -> Result<HashMap<i64, Customer>, Error> {
    let rows = select().filter(customer::Column::Id.is_in(ids)).all(db).await?;
    Ok(rows.into_iter().map(Customer::from).map(|customer| (customer.row.id, customer)).collect())
}

pub(crate) async fn account(
    db: &Transaction,
    slug: &str,
    wanted: &Wanted<'_>,
) -> Result<Account, Error> {
    let customer = by_slug(db, slug).await?.ok_or(Error::NotFound)?;
    with_invoices(db, vec![customer], wanted).await?.pop().ok_or(Error::NotFound)
}

pub(crate) async fn accounts(
    db: &Transaction,
    page: Page,
    wanted: &Wanted<'_>,
) -> Result<(Vec<Account>, Page), Error> {
    let total = customer_profile::Entity::find().count(db).await?;
    let rows = select().offset(page.offset()).limit(page.size()).all(db).await?;
    let customers = rows.into_iter().map(Customer::from).collect();
    Ok((with_invoices(db, customers, wanted).await?, page.with_total(total)))
}

async fn with_invoices(
    db: &Transaction,
    customers: Vec<Customer>,
    wanted: &Wanted<'_>,
) -> Result<Vec<Account>, Error> {
    let mut accounts: Vec<_> = customers
        .into_iter()
        .map(|customer| Account { customer, invoices: MaybeLoaded::NotLoaded })
        .collect();
    if let Some(wanted) = wanted.relation("invoices") {
        let ids = accounts.iter().map(|account| account.customer.row.id).collect();
        let mut invoices = invoices::by_customer(db, ids, &wanted).await?;
        for account in &mut accounts {
            let own = invoices.remove(&account.customer.row.id).unwrap_or_default();
            account.invoices = MaybeLoaded::Loaded(own);
        }
    }
    Ok(accounts)
}
