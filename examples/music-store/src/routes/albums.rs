use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use relmap::{Collection, Problem};
use relmap_axum::{Created, CurrentRequest, Hypermedia, Selected, Submission};

use super::{List, One, page};
use crate::Store;
use crate::error::StoreError;
use crate::inputs::{AlbumChanges, AlbumInput, CoverInput, TitleSearch};
use crate::resources::{Album, AlbumDetail, AlbumList};
use crate::store::{Cover, Listing};

/// All albums, or one artist's.
pub(super) async fn list(
    State(store): State<Store>,
    artist: Option<Path<i64>>,
    request: CurrentRequest,
    selected: Selected<Album>,
    search: Submission<TitleSearch>,
) -> List<Album> {
    let artist = artist.map(|Path(id)| id);
    let listing = Listing { parent: artist, text: search.into_inner().text, page: page(&request)? };
    let (albums, page) = store.run(move |db| db.list(listing, &selected)).await?;
    Ok(Hypermedia(Collection::new(albums).with_head(AlbumList { artist }).with_page(page)))
}

pub(super) async fn show(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
) -> One<AlbumDetail> {
    let album = store.run(move |db| db.get(id, &selected)).await?;
    Ok(Hypermedia(AlbumDetail { album }))
}

pub(super) async fn create(
    State(store): State<Store>,
    selected: Selected<Album>,
    input: Submission<AlbumInput>,
) -> Result<Created<AlbumDetail>, Problem> {
    let (title, artist) = (input.title.clone(), input.artist);
    let album = store.run(move |db| db.get(db.create_album(&title, artist)?, &selected)).await;
    Ok(Created(detail(album, &input)?))
}

pub(super) async fn replace(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
    input: Submission<AlbumInput>,
) -> One<AlbumDetail> {
    let album = update(store, id, Some(input.title.clone()), Some(input.artist), selected).await;
    detail(album, &input).map(Hypermedia)
}

pub(super) async fn change(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
    input: Submission<AlbumChanges, AlbumInput>,
) -> One<AlbumDetail> {
    let album = update(store, id, input.title.clone(), input.artist, selected).await;
    detail(album, &input).map(Hypermedia)
}

async fn update(
    store: Store,
    id: i64,
    title: Option<String>,
    artist: Option<i64>,
    selected: Selected<Album>,
) -> Result<Album, StoreError> {
    store
        .run(move |db| {
            db.update_album(id, title.as_deref(), artist).and_then(|()| db.get(id, &selected))
        })
        .await
}

/// An unknown artist is a fault in the form, so the client gets the form back.
fn detail<T: serde::de::DeserializeOwned>(
    written: Result<Album, StoreError>,
    input: &Submission<T, AlbumInput>,
) -> Result<AlbumDetail, Problem> {
    match written {
        Err(StoreError::UnknownArtist) => Err(input.reject_unknown_target("artist")),
        other => Ok(AlbumDetail { album: other? }),
    }
}

pub(super) async fn delete(
    State(store): State<Store>,
    Path(id): Path<i64>,
) -> Result<StatusCode, Problem> {
    store.run(move |db| db.delete_album(id)).await?;
    Ok(StatusCode::NO_CONTENT)
}

pub(super) async fn upload_cover(
    State(store): State<Store>,
    Path(id): Path<i64>,
    selected: Selected<Album>,
    input: Submission<CoverInput>,
) -> One<AlbumDetail> {
    let upload = input.into_inner().cover;
    let cover = Cover { media_type: upload.media_type().to_owned(), bytes: upload.into_bytes() };
    let album =
        store.run(move |db| db.set_cover(id, &cover).and_then(|()| db.get(id, &selected))).await?;
    Ok(Hypermedia(AlbumDetail { album }))
}

/// Not a hypermedia response, so the layer leaves it alone.
pub(super) async fn cover(
    State(store): State<Store>,
    Path(id): Path<i64>,
) -> Result<impl IntoResponse, Problem> {
    let Cover { media_type, bytes } = store.run(move |db| db.cover(id)).await?;
    let extension = media_type.trim_start_matches("image/");
    let disposition = format!("attachment; filename=\"cover-{id}.{extension}\"");
    Ok((
        [
            (header::CONTENT_TYPE, media_type),
            (header::CONTENT_DISPOSITION, disposition),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff".into()),
        ],
        bytes,
    ))
}
