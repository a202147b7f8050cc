use std::collections::HashMap;

use relmap::{Listing, MaybeLoaded, Page};
use sea_orm::SelectTwoRequired;
use sea_orm::entity::prelude::*;

use super::listing::{condition, page_of};
use super::{Transaction, Wanted, invoices};
use crate::entities::{customer, customer_profile};
use crate::error::Error;
use crate::resources::{Account, Customer};

fn select() -> SelectTwoRequired<customer::Entity, customer_profile::Entity> {
    customer::Entity::find().find_both_related(customer_profile::Entity)
}

pub(crate) async fn by_slug(db: &Transaction, slug: &str) -> Result<Option<Customer>, Error> {
    let row = select().filter(customer_profile::Column::Slug.eq(slug)).one(db).await?;
    Ok(row.map(Customer::from))
}

pub(crate) async fn all_by_name(db: &Transaction) -> Result<Vec<Customer>, Error> {
    let mut customers: Vec<_> = select().all(db).await?.into_iter().map(Customer::from).collect();
    customers.sort_by_cached_key(|customer| (customer.row.name(), customer.row.id));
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
    listing: &Listing<Account>,
) -> Result<(Vec<Account>, Page), Error> {
    let all = customer::Entity::find().inner_join(customer_profile::Entity);
    let total = all.filter(condition(listing)).count(db).await?;
    let query =
        page_of(select().filter(condition(listing)), listing, customer::Column::Id.into_expr());
    let customers = query.all(db).await?.into_iter().map(Customer::from).collect();
    let accounts = with_invoices(db, customers, &Wanted::for_list(listing.selection())).await?;
    Ok((accounts, listing.page().with_total(total)))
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
