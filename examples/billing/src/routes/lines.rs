use axum::extract::Path;
use relmap_axum::{CurrentRequest, Hypermedia, Selected};

use super::{Db, One, refuse_sort};
use crate::resources::Line;
use crate::store::{Wanted, begin_read, lines};

pub(super) async fn list(
    db: Db,
    Path(invoice_id): Path<i64>,
    request: CurrentRequest,
    selected: Selected<Line>,
) -> One<Vec<Line>> {
    refuse_sort(&request)?;
    let db = begin_read(&db).await?;
    Ok(Hypermedia(lines::list(&db, invoice_id, &Wanted::for_list(&selected)).await?))
}

pub(super) async fn show(
    db: Db,
    Path((invoice_id, number)): Path<(i64, i32)>,
    selected: Selected<Line>,
) -> One<Line> {
    let db = begin_read(&db).await?;
    Ok(Hypermedia(lines::get(&db, invoice_id, number, &Wanted::for_one(&selected)).await?))
}
