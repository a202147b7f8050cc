use axum::extract::{Path, State};
use axum::http::StatusCode;
use relmap::{Collection, Problem};
use relmap_axum::{Created, Hypermedia, Listed, Precondition, Selected, Submission};

use super::{List, One};
use crate::Store;
use crate::error::StoreError;
use crate::inputs::{ArtistChanges, ArtistInput};
use crate::resources::{Artist, ArtistDetail, ArtistList};

pub(super) async fn list(State(store): State<Store>, listed: Listed<Artist>) -> List<Artist> {
    let (artists, page) = store.read(move |db| db.list(None, &listed)).await?;
    Ok(Hypermedia(Collection::new(artists).with_head(ArtistList).with_page(page)))
}

pub(super) async fn show(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
) -> One<ArtistDetail> {
    Ok(Hypermedia(store.read(move |db| db.artist(id, &selected)).await?))
}

pub(super) async fn create(
    State(store): State<Store>,
    selected: Selected<Artist>,
    input: Submission<ArtistInput>,
) -> Result<Created<ArtistDetail>, Problem> {
    Ok(Created(store.write(move |db| db.artist(db.create_artist(&input.name)?, &selected)).await?))
}

pub(super) async fn replace(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
    precondition: Precondition,
    input: Submission<ArtistInput>,
) -> One<ArtistDetail> {
    update(store, id, Some(input.into_inner().name), selected, precondition).await
}

pub(super) async fn change(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
    precondition: Precondition,
    input: Submission<ArtistChanges, ArtistInput>,
) -> One<ArtistDetail> {
    update(store, id, input.into_inner().name, selected, precondition).await
}

async fn update(
    store: Store,
    id: i64,
    name: Option<String>,
    selected: Selected<Artist>,
    precondition: Precondition,
) -> One<ArtistDetail> {
    let updated = store.write(move |db| {
        precondition.check(&db.artist(id, &selected)?).map_err(StoreError::Precondition)?;
        db.update_artist(id, name.as_deref())?;
        db.artist(id, &selected)
    });
    Ok(Hypermedia(updated.await?))
}

pub(super) async fn delete(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
    precondition: Precondition,
) -> Result<StatusCode, Problem> {
    let deleted = store.write(move |db| {
        precondition.check(&db.artist(id, &selected)?).map_err(StoreError::Precondition)?;
        db.delete_artist(id)
    });
    deleted.await?;
    Ok(StatusCode::NO_CONTENT)
}
