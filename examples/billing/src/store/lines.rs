use std::collections::HashMap;

use relmap::{Listing, Page};
use sea_orm::entity::prelude::*;
use sea_orm::{QueryOrder, SelectTwoRequired};

use super::listing::{condition, page_of};
use super::{Transaction, Wanted, invoices, tracks};
use crate::entities::{line, line_position};
use crate::error::Error;
use crate::resources::Line;

type Query = SelectTwoRequired<line::Entity, line_position::Entity>;

fn select(invoice_ids: Vec<i64>) -> Query {
    line::Entity::find()
        .find_both_related(line_position::Entity)
        .filter(line_position::Column::InvoiceId.is_in(invoice_ids))
}

pub(crate) async fn get(
    db: &Transaction,
    invoice_id: i64,
    number: i32,
    wanted: &Wanted<'_>,
) -> Result<Line, Error> {
    let query = select(vec![invoice_id]).filter(line_position::Column::Number.eq(number));
    load(db, query, wanted).await?.pop().ok_or(Error::NotFound)
}

pub(crate) async fn list(
    db: &Transaction,
    invoice_id: i64,
    listing: &Listing<Line>,
) -> Result<(Vec<Line>, Page), Error> {
    // An unknown invoice is a 404, not an empty list.
    invoices::status(db, invoice_id).await?;
    let all = line::Entity::find()
        .inner_join(line_position::Entity)
        .filter(line::Column::InvoiceId.eq(invoice_id));
    let total = all.filter(condition(listing)).count(db).await?;
    let query = select(vec![invoice_id]).filter(condition(listing));
    let query = page_of(query, listing, line_position::Column::Number.into_expr());
    let lines = load(db, query, &Wanted::for_list(listing.selection())).await?;
    Ok((lines, listing.page().with_total(total)))
}

pub(super) async fn by_invoice(
    db: &Transaction,
    invoice_ids: Vec<i64>,
    wanted: &Wanted<'_>,
) -> Result<HashMap<i64, Vec<Line>>, Error> {
    let mut groups: HashMap<_, Vec<_>> = HashMap::new();
    let query = select(invoice_ids).order_by_asc(line_position::Column::Number);
    for line in load(db, query, wanted).await? {
        groups.entry(line.row.invoice_id).or_default().push(line);
    }
    Ok(groups)
}

async fn load(db: &Transaction, query: Query, wanted: &Wanted<'_>) -> Result<Vec<Line>, Error> {
    let rows = query.all(db).await?.into_iter();
    let mut lines: Vec<_> =
        rows.map(|(row, position)| Line { row: row.into(), number: position.number }).collect();

    if wanted.relation("track").is_some() {
        let ids = lines.iter().map(|line| line.row.track_id).collect();
        let tracks = tracks::by_ids(db, ids).await?;
        for line in &mut lines {
            if let Some(track) = tracks.get(&line.row.track_id) {
                line.row.track = BelongsTo::loaded(track.clone());
            }
        }
    }
    Ok(lines)
}
