//! Playlists, whose tracks are read and changed at the relationship's own URL.

use axum::Extension;
use axum::extract::Path;
use axum::http::Method;
use axum::response::NoContent;
use relmap::{Collection, Linkage, Problem};
use relmap_axum::{Hypermedia, Listed, Selected, Submission};

use super::{Db, List, One, refusal};
use crate::inputs::{PlaylistChanges, PlaylistTracks};
use crate::resources::Playlist;
use crate::rules::Role;
use crate::store::playlists::{self, Change};
use crate::store::{Wanted, begin_read, begin_write, commit};

pub(super) async fn list(db: Db, listed: Listed<Playlist>) -> List<Playlist> {
    let (playlists, page) = playlists::list(&begin_read(&db).await?, &listed).await?;
    Ok(Hypermedia(Collection::new(playlists).with_page(page)))
}

pub(super) async fn show(
    db: Db,
    Path(id): Path<i64>,
    selected: Selected<Playlist>,
) -> One<Playlist> {
    let db = begin_read(&db).await?;
    Ok(Hypermedia(playlists::get(&db, id, &Wanted::for_one(&selected)).await?))
}

pub(super) async fn edit(
    db: Db,
    Path(id): Path<i64>,
    Extension(role): Extension<Role>,
    input: Submission<PlaylistChanges>,
) -> Result<NoContent, Problem> {
    role.check_writes()?;
    let db = begin_write(&db).await?;
    let row = playlists::row(&db, id).await?;
    if let Some(name) = &input.name {
        playlists::rename(&db, row, name).await?;
    }
    if let Some(tracks) = &input.tracks {
        playlists::change(&db, id, Change::Replace, tracks)
            .await
            .map_err(|error| refusal(error, &input))?;
    }
    commit(db).await?;
    Ok(NoContent)
}

pub(super) async fn tracks(db: Db, Path(id): Path<i64>) -> One<Linkage<Playlist>> {
    let playlist = playlists::with_tracks(&begin_read(&db).await?, id).await?;
    Ok(Hypermedia(Linkage::new(playlist, "tracks")))
}

pub(super) async fn change(
    db: Db,
    Path(id): Path<i64>,
    method: Method,
    Extension(role): Extension<Role>,
    input: Submission<PlaylistTracks>,
) -> Result<NoContent, Problem> {
    role.check_writes()?;
    let change = match method {
        Method::POST => Change::Add,
        Method::DELETE => Change::Remove,
        _ => Change::Replace,
    };
    let db = begin_write(&db).await?;
    playlists::row(&db, id).await?;
    playlists::change(&db, id, change, &input.tracks)
        .await
        .map_err(|error| refusal(error, &input))?;
    commit(db).await?;
    Ok(NoContent)
}
