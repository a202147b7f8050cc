use std::collections::{HashMap, HashSet};

use relmap::{Listing, Page};
use sea_orm::entity::prelude::*;

use sea_orm::{QueryOrder, QuerySelect, QueryTrait};

use super::Transaction;
use super::listing::{condition, page_of};
use crate::entities::{playlist_track, track};
use crate::error::Error;
use crate::resources::Track;

pub(crate) async fn get(db: &Transaction, id: i64) -> Result<Track, Error> {
    track::Entity::find_by_id(id).one(db).await?.map(Track::from).ok_or(Error::NotFound)
}

/// All tracks, or one playlist's.
pub(crate) async fn list(
    db: &Transaction,
    playlist_id: Option<i64>,
    listing: &Listing<Track>,
) -> Result<(Vec<Track>, Page), Error> {
    let in_playlist = playlist_id.map(|id| {
        let entries =
            playlist_track::Entity::find().filter(playlist_track::Column::PlaylistId.eq(id));
        let ids = entries.select_only().column(playlist_track::Column::TrackId);
        track::Column::Id.in_subquery(ids.into_query())
    });
    let query = track::Entity::find().filter(condition(listing).add_option(in_playlist));
    let total = query.clone().count(db).await?;
    let rows = page_of(query, listing, track::Column::Id.into_expr()).all(db).await?;
    Ok((rows.into_iter().map(Track::from).collect(), listing.page().with_total(total)))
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
