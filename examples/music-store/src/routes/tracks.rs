use axum::extract::{Path, State};
use relmap::Collection;
use relmap_axum::{Hypermedia, Listed, Selected};

use super::{List, One};
use crate::Store;

use crate::resources::{Track, TrackList};
use relmap_openapi::axum::{ApiRouter, get};

pub(super) fn routes() -> ApiRouter<Store> {
    let listed = |summary| get(list).describe(|it| it.summary(summary).head::<TrackList>());
    ApiRouter::new()
        .route("/tracks", listed("List tracks"))
        .route("/albums/{id}/tracks", listed("List an album's tracks"))
        .route("/tracks/{id}", get(show))
        .describe(|it| it.tag("Tracks"))
}

/// All tracks, or one album's.
async fn list(
    State(store): State<Store>,
    album: Option<Path<i64>>,
    listed: Listed<Track>,
) -> List<Track> {
    let album = album.map(|Path(id)| id);
    let (tracks, page) = store.read(move |db| db.list(album, &listed)).await?;
    Ok(Hypermedia(Collection::new(tracks).with_head(TrackList { album }).with_page(page)))
}

async fn show(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Track>,
) -> One<Track> {
    Ok(Hypermedia(store.read(move |db| db.get(id, &selected)).await?))
}
