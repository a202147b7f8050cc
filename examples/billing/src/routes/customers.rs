use axum::extract::Path;
use relmap::Collection;
use relmap_axum::{CurrentRequest, Hypermedia, Selected};

use super::{Db, List, One, page};
use crate::resources::Account;
use crate::store::{Wanted, begin_read, customers};

pub(super) async fn list(
    db: Db,
    request: CurrentRequest,
    selected: Selected<Account>,
) -> List<Account> {
    let page = page(&request)?;
    let db = begin_read(&db).await?;
    let (accounts, page) = customers::accounts(&db, page, &Wanted::for_list(&selected)).await?;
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
