use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, NoContent, Response};
use relmap::{Collection, Linkage, Problem, ToForm};
use relmap_axum::{Created, Hypermedia, Listed, Precondition, Selected, Submission};

use super::{List, One};
use crate::Store;
use crate::error::StoreError;
use crate::inputs::{AlbumArtist, AlbumChanges, AlbumInput, CoverInput};
use crate::resources::{Album, AlbumDetail, AlbumList};
use crate::store::{Cover, Db};
use relmap_openapi::Schema;
use relmap_openapi::axum::{ApiRouter, get};

pub(super) fn routes() -> ApiRouter<Store> {
    let listed = |summary| get(list).describe(|it| it.summary(summary).head::<AlbumList>());
    let image = get(cover).describe(|it| it.content(200, "image/*", Schema::any()));
    ApiRouter::new()
        .route(
            "/albums",
            listed("List albums").post(create).describe(|it| it.summary("Add an album")),
        )
        .route("/artists/{id}/albums", listed("List an artist's albums"))
        .route("/albums/{id}", get(show).put(replace).patch(change).delete(delete))
        .route("/albums/{id}/cover", image.post(upload_cover).put(upload_cover))
        .route("/albums/{id}/relationships/artist", get(artist).patch(set_artist))
        .describe(|it| it.tag("Albums"))
}

/// All albums, or one artist's.
async fn list(
    State(store): State<Store>,
    artist: Option<Path<i64>>,
    listed: Listed<Album>,
) -> List<Album> {
    let artist = artist.map(|Path(id)| id);
    let (albums, page) = store.read(move |db| db.list(artist, &listed)).await?;
    Ok(Hypermedia(Collection::new(albums).with_head(AlbumList { artist }).with_page(page)))
}

async fn show(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
) -> One<AlbumDetail> {
    Ok(Hypermedia(store.read(move |db| db.album(id, &selected)).await?))
}

async fn create(
    State(store): State<Store>,
    selected: Selected<Album>,
    input: Submission<AlbumInput>,
) -> Result<Created<AlbumDetail>, Problem> {
    let (title, artist) = (input.title.clone(), input.artist);
    let created = store.write(move |db| db.album(db.create_album(&title, artist)?, &selected));
    created.await.map(Created).map_err(|error| refusal(error, &input))
}

async fn replace(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
    precondition: Precondition,
    input: Submission<AlbumInput>,
) -> One<AlbumDetail> {
    let (title, artist) = (input.title.clone(), input.artist);
    let updated = update(store, id, selected, precondition, move |db| {
        db.update_album(id, Some(&title), Some(artist))
    });
    updated.await.map(Hypermedia).map_err(|error| refusal(error, &input))
}

async fn change(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
    precondition: Precondition,
    input: Submission<AlbumChanges, AlbumInput>,
) -> One<AlbumDetail> {
    let (title, artist) = (input.title.clone(), input.artist);
    let updated = update(store, id, selected, precondition, move |db| {
        db.update_album(id, title.as_deref(), artist)
    });
    updated.await.map(Hypermedia).map_err(|error| refusal(error, &input))
}

async fn artist(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
) -> One<Linkage<AlbumDetail>> {
    let album = store.read(move |db| db.album(id, &selected)).await?;
    Ok(Hypermedia(Linkage::new(album, "artist")))
}

async fn set_artist(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
    precondition: Precondition,
    input: Submission<AlbumArtist>,
) -> Result<NoContent, Problem> {
    let artist = input.artist;
    let updated = update(store, id, selected, precondition, move |db| {
        db.update_album(id, None, Some(artist))
    });
    updated.await.map_err(|error| refusal(error, &input))?;
    Ok(NoContent)
}

async fn upload_cover(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
    precondition: Precondition,
    input: Submission<CoverInput>,
) -> One<AlbumDetail> {
    let upload = input.into_inner().cover;
    let cover = Cover { media_type: upload.media_type().to_owned(), bytes: upload.into_bytes() };
    let updated = update(store, id, selected, precondition, move |db| db.set_cover(id, &cover));
    Ok(Hypermedia(updated.await?))
}

/// Makes a change, if the album is as the client expects it.
async fn update(
    store: Store,
    id: i64,
    selected: Selected<Album>,
    precondition: Precondition,
    change: impl FnOnce(&Db<'_>) -> Result<(), StoreError> + Send + 'static,
) -> Result<AlbumDetail, StoreError> {
    let updated = store.write(move |db| {
        precondition.check(&db.album(id, &selected)?).map_err(StoreError::Precondition)?;
        change(db)?;
        db.album(id, &selected)
    });
    updated.await
}

/// An unknown artist is a fault in the form, so the client gets the form back.
fn refusal<T: serde::de::DeserializeOwned, F: ToForm>(
    error: StoreError,
    input: &Submission<T, F>,
) -> Problem {
    match error {
        StoreError::UnknownArtist => input.reject_unknown_target("artist"),
        other => other.into(),
    }
}

async fn delete(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
    precondition: Precondition,
) -> Result<NoContent, Problem> {
    let deleted = store.write(move |db| {
        precondition.check(&db.album(id, &selected)?).map_err(StoreError::Precondition)?;
        db.delete_album(id)
    });
    deleted.await?;
    Ok(NoContent)
}

/// Not a hypermedia response, so the layer leaves it alone.
async fn cover(State(store): State<Store>, Path(id): Path<i64>) -> Result<Response, Problem> {
    let Cover { media_type, bytes } = store.read(move |db| db.cover(id)).await?;
    let extension = media_type.trim_start_matches("image/");
    let disposition = format!("attachment; filename=\"cover-{id}.{extension}\"");
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CONTENT_DISPOSITION, disposition),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff".into()),
    ];
    Ok((headers, bytes).into_response())
}
