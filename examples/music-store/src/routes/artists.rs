use axum::extract::{Path, State};
use axum::response::NoContent;
use relmap::{Collection, Problem};
use relmap_axum::{Created, Hypermedia, Listed, Precondition, Selected, Submission};

use super::{List, One};
use crate::Store;
use crate::error::StoreError;
use crate::inputs::{ArtistChanges, ArtistInput};
use crate::resources::{Artist, ArtistDetail, ArtistList};
use relmap_openapi::axum::{ApiRouter, get};

pub(super) fn routes() -> ApiRouter<Store> {
    let all = get(list)
        .describe(|it| it.summary("List artists").head::<ArtistList>())
        .post(create)
        .describe(|it| it.summary("Add an artist"));
    let one = get(show)
        .put(replace)
        .patch(change)
        .delete(delete)
        .describe(|it| it.response(409, "The artist still has albums."));
    ApiRouter::new()
        .route("/artists", all)
        .route("/artists/{id}", one)
        .describe(|it| it.tag("Artists"))
}

async fn list(State(store): State<Store>, listed: Listed<Artist>) -> List<Artist> {
    let (artists, page) = store.read(move |db| db.list(None, &listed)).await?;
    Ok(Hypermedia(Collection::new(artists).with_head(ArtistList).with_page(page)))
}

async fn show(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
) -> One<ArtistDetail> {
    Ok(Hypermedia(store.read(move |db| db.artist(id, &selected)).await?))
}

async fn create(
    State(store): State<Store>,
    selected: Selected<Artist>,
    input: Submission<ArtistInput>,
) -> Result<Created<ArtistDetail>, Problem> {
    Ok(Created(store.write(move |db| db.artist(db.create_artist(&input.name)?, &selected)).await?))
}

async fn replace(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
    precondition: Precondition,
    input: Submission<ArtistInput>,
) -> One<ArtistDetail> {
    update(store, id, Some(input.into_inner().name), selected, precondition).await
}

async fn change(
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

async fn delete(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Artist>,
    precondition: Precondition,
) -> Result<NoContent, Problem> {
    let deleted = store.write(move |db| {
        precondition.check(&db.artist(id, &selected)?).map_err(StoreError::Precondition)?;
        db.delete_artist(id)
    });
    deleted.await?;
    Ok(NoContent)
}
