use axum::extract::Path;
use relmap::Collection;
use relmap_axum::{Hypermedia, Listed, Selected};

use super::{Db, List, One};
use crate::resources::Line;
use crate::store::{Wanted, begin_read, lines};

pub(super) async fn list(db: Db, Path(invoice_id): Path<i64>, listed: Listed<Line>) -> List<Line> {
    let (lines, page) = lines::list(&begin_read(&db).await?, invoice_id, &listed).await?;
    Ok(Hypermedia(Collection::new(lines).with_page(page)))
}

pub(super) async fn show(
    db: Db,
    Path((invoice_id, number)): Path<(i64, i32)>,
    selected: Selected<Line>,
) -> One<Line> {
    let db = begin_read(&db).await?;
    Ok(Hypermedia(lines::get(&db, invoice_id, number, &Wanted::for_one(&selected)).await?))
}
