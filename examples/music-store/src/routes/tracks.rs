use axum::extract::{Path, State};
use relmap::Collection;
use relmap_axum::{CurrentRequest, Hypermedia, Selected, Submission};

use super::{List, One, page};
use crate::Store;
use crate::inputs::NameSearch;
use crate::resources::{Track, TrackList};
use crate::store::Listing;

/// All tracks, or one album's.
pub(super) async fn list(
    State(store): State<Store>,
    album: Option<Path<i64>>,
    request: CurrentRequest,
    selected: Selected<Track>,
    search: Submission<NameSearch>,
) -> List<Track> {
    let album = album.map(|Path(id)| id);
    let listing = Listing { parent: album, text: search.into_inner().text, page: page(&request)? };
    let (tracks, page) = store.read(move |db| db.list(listing, &selected)).await?;
    Ok(Hypermedia(Collection::new(tracks).with_head(TrackList { album }).with_page(page)))
}

pub(super) async fn show(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Track>,
) -> One<Track> {
    Ok(Hypermedia(store.read(move |db| db.get(id, &selected)).await?))
}
