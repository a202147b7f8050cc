use std::collections::{HashMap, HashSet};

use relmap::{Listing, MaybeLoaded, Page, Reference};
use sea_orm::entity::prelude::*;
use sea_orm::{QueryOrder, Set};

use super::listing::{condition, page_of};
use super::{Transaction, Wanted, tracks};
use crate::entities::{playlist, playlist_track, track};
use crate::error::Error;
use crate::resources::{Playlist, Track};

/// What a write does with the tracks that it names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    Add,
    Remove,
    Replace,
}

pub(crate) async fn row(db: &Transaction, id: i64) -> Result<playlist::Model, Error> {
    playlist::Entity::find_by_id(id).one(db).await?.ok_or(Error::NotFound)
}

pub(crate) async fn get(db: &Transaction, id: i64, wanted: &Wanted<'_>) -> Result<Playlist, Error> {
    load(db, vec![row(db, id).await?], wanted).await?.pop().ok_or(Error::NotFound)
}

pub(crate) async fn with_tracks(db: &Transaction, id: i64) -> Result<Playlist, Error> {
    let tracks = tracks_by_playlist(db, vec![id]).await?.remove(&id).unwrap_or_default();
    Ok(Playlist { row: row(db, id).await?, tracks: MaybeLoaded::Loaded(tracks) })
}

pub(crate) async fn list(
    db: &Transaction,
    listing: &Listing<Playlist>,
) -> Result<(Vec<Playlist>, Page), Error> {
    let query = playlist::Entity::find().filter(condition(listing));
    let total = query.clone().count(db).await?;
    let rows = page_of(query, listing, playlist::Column::Id.into_expr()).all(db).await?;
    let playlists = load(db, rows, &Wanted::for_list(listing.selection())).await?;
    Ok((playlists, listing.page().with_total(total)))
}

async fn load(
    db: &Transaction,
    rows: Vec<playlist::Model>,
    wanted: &Wanted<'_>,
) -> Result<Vec<Playlist>, Error> {
    let mut playlists: Vec<_> =
        rows.into_iter().map(|row| Playlist { row, tracks: MaybeLoaded::NotLoaded }).collect();
    if wanted.relation("tracks").is_some() {
        let ids = playlists.iter().map(|playlist| playlist.row.id).collect();
        let mut tracks = tracks_by_playlist(db, ids).await?;
        for playlist in &mut playlists {
            playlist.tracks =
                MaybeLoaded::Loaded(tracks.remove(&playlist.row.id).unwrap_or_default());
        }
    }
    Ok(playlists)
}

async fn tracks_by_playlist(
    db: &Transaction,
    ids: Vec<i64>,
) -> Result<HashMap<i64, Vec<Track>>, Error> {
    let query = playlist_track::Entity::find()
        .find_both_related(track::Entity)
        .filter(playlist_track::Column::PlaylistId.is_in(ids))
        .order_by_asc(track::Column::Id);
    let mut groups: HashMap<_, Vec<_>> = HashMap::new();
    for (entry, track) in query.all(db).await? {
        groups.entry(entry.playlist_id).or_default().push(track.into());
    }
    Ok(groups)
}

pub(crate) async fn rename(
    db: &Transaction,
    row: playlist::Model,
    name: &str,
) -> Result<(), Error> {
    playlist::ActiveModel { id: Set(row.id), name: Set(Some(name.to_owned())) }.update(db).await?;
    Ok(())
}

/// A playlist is a set: adding a track that it has, or removing one that it lacks, changes nothing.
pub(crate) async fn change(
    db: &Transaction,
    id: i64,
    change: Change,
    named: &[Reference<Track>],
) -> Result<(), Error> {
    let ids: HashSet<i64> = named.iter().filter_map(Reference::id).collect();
    let known = tracks::by_ids(db, ids.clone()).await?;
    let is_known =
        |track: &Reference<Track>| track.id::<i64>().is_some_and(|id| known.contains_key(&id));
    if change != Change::Remove && !named.iter().all(is_known) {
        return Err(Error::UnknownTarget("tracks".into()));
    }
    let mut stale =
        playlist_track::Entity::delete_many().filter(playlist_track::Column::PlaylistId.eq(id));
    if change != Change::Replace {
        stale = stale.filter(playlist_track::Column::TrackId.is_in(ids.clone()));
    }
    stale.exec(db).await?;
    if change != Change::Remove {
        let entry = |track_id| playlist_track::ActiveModel {
            playlist_id: Set(id),
            track_id: Set(track_id),
        };
        playlist_track::Entity::insert_many(ids.into_iter().map(entry))
            .exec_without_returning(db)
            .await?;
    }
    Ok(())
}
