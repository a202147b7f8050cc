use axum::extract::{Path, State};
use axum::http::StatusCode;
use relmap::{Collection, Problem};
use relmap_axum::{Created, CurrentRequest, Hypermedia, Selected, Submission};

use super::{List, One, page};
use crate::Store;
use crate::inputs::{ArtistChanges, ArtistInput, NameSearch};
use crate::resources::{Artist, ArtistDetail, ArtistList};
use crate::store::Listing;

pub(super) async fn list(
    State(store): State<Store>,
    request: CurrentRequest,
    selected: Selected<Artist>,
    search: Submission<NameSearch>,
) -> List<Artist> {
    let listing = Listing { parent: None, text: search.into_inner().text, page: page(&request)? };
    let (artists, page) = store.run(move |db| db.list(listing, &selected)).await?;
    Ok(Hypermedia(Collection::new(artists).with_head(ArtistList).with_page(page)))
}

pub(super) async fn show(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
) -> One<ArtistDetail> {
    let artist = store.run(move |db| db.get(id, &selected)).await?;
    Ok(Hypermedia(ArtistDetail { artist }))
}

pub(super) async fn create(
    State(store): State<Store>,
    selected: Selected<Artist>,
    input: Submission<ArtistInput>,
) -> Result<Created<ArtistDetail>, Problem> {
    let artist = store.run(move |db| db.get(db.create_artist(&input.name)?, &selected)).await?;
    Ok(Created(ArtistDetail { artist }))
}

pub(super) async fn replace(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
    input: Submission<ArtistInput>,
) -> One<ArtistDetail> {
    update(store, id, Some(input.into_inner().name), selected).await
}

pub(super) async fn change(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
    input: Submission<ArtistChanges, ArtistInput>,
) -> One<ArtistDetail> {
    update(store, id, input.into_inner().name, selected).await
}

async fn update(
    store: Store,
    id: i64,
    name: Option<String>,
    selected: Selected<Artist>,
) -> One<ArtistDetail> {
    let artist = store
        .run(move |db| db.update_artist(id, name.as_deref()).and_then(|()| db.get(id, &selected)))
        .await?;
    Ok(Hypermedia(ArtistDetail { artist }))
}

pub(super) async fn delete(
    State(store): State<Store>,
    Path(id): Path<i64>,
) -> Result<StatusCode, Problem> {
    store.run(move |db| db.delete_artist(id)).await?;
    Ok(StatusCode::NO_CONTENT)
}
