use axum::extract::Path;
use relmap::Collection;
use relmap_axum::{Hypermedia, Listed, Selected};

use super::{Db, List, One};
use crate::resources::Account;
use crate::store::{Wanted, begin_read, customers};

pub(super) async fn list(db: Db, listed: Listed<Account>) -> List<Account> {
    let (accounts, page) = customers::accounts(&begin_read(&db).await?, &listed).await?;
    Ok(Hypermedia(Collection::new(accounts).with_page(page)))
}

pub(super) async fn show(
    db: Db,
    Path(slug): Path<String>,
    selected: Selected<Account>,
) -> One<Account> {
    let db = begin_read(&db).await?;
    Ok(Hypermedia(customers::account(&db, &slug, &Wanted::for_one(&selected)).await?))
}
