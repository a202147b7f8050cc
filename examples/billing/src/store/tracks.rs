use std::collections::{HashMap, HashSet};

use relmap::Page;
use sea_orm::entity::prelude::*;
use sea_orm::sea_query::{ExprTrait, Func};
use sea_orm::{QueryOrder, QuerySelect};

use super::Transaction;
use crate::entities::track;
use crate::error::Error;
use crate::resources::Track;

pub(crate) async fn get(db: &Transaction, id: i64) -> Result<Track, Error> {
    track::Entity::find_by_id(id).one(db).await?.map(Track::from).ok_or(Error::NotFound)
}

pub(crate) async fn list(
    db: &Transaction,
    name: Option<&str>,
    page: Page,
) -> Result<(Vec<Track>, Page), Error> {
    let mut query = track::Entity::find().order_by_asc(track::Column::Id);
    if let Some(name) = name {
        // Not LIKE, in which a client's `%` and `_` would be wildcards.
        let (text, part) = (Func::lower(Expr::col(track::Column::Name)), Func::lower(name));
        query = query.filter(Func::cust("instr").arg(text).arg(part).gt(0));
    }
    let total = query.clone().count(db).await?;
    let rows = query.offset(page.offset()).limit(page.size()).all(db).await?;
    Ok((rows.into_iter().map(Track::from).collect(), page.with_total(total)))
}

pub(crate) async fn all_by_name(db: &Transaction) -> Result<Vec<Track>, Error> {
    let rows = track::Entity::find().order_by_asc(track::Column::Name).all(db).await?;
    Ok(rows.into_iter().map(Track::from).collect())
}

pub(super) async fn by_ids(
    db: &Transaction,
    ids: HashSet<i64>,
) -> Result<HashMap<i64, Track>, Error> {
    let rows = track::Entity::find().filter(track::Column::Id.is_in(ids)).all(db).await?;
    Ok(rows.into_iter().map(|row| (row.id, row.into())).collect())
}
