use axum::extract::{Path, State};
use relmap::Collection;
use relmap_axum::{Hypermedia, Listed, Selected};

use super::{List, One};
use crate::Store;

use crate::resources::{Track, TrackList};

/// All tracks, or one album's.
pub(super) async fn list(
    State(store): State<Store>,
    album: Option<Path<i64>>,
    listed: Listed<Track>,
) -> List<Track> {
    let album = album.map(|Path(id)| id);
    let (tracks, page) = store.read(move |db| db.list(album, &listed)).await?;
    Ok(Hypermedia(Collection::new(tracks).with_head(TrackList { album }).with_page(page)))
}

pub(super) async fn show(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Track>,
) -> One<Track> {
    Ok(Hypermedia(store.read(move |db| db.get(id, &selected)).await?))
}
