use axum::extract::Path;
use relmap::Collection;
use relmap_axum::{Hypermedia, Listed};

use super::{Db, List, One};
use crate::resources::Track;
use crate::store::{begin_read, playlists, tracks};

/// All tracks, or one playlist's.
pub(super) async fn list(
    db: Db,
    playlist: Option<Path<i64>>,
    listed: Listed<Track>,
) -> List<Track> {
    let db = begin_read(&db).await?;
    let playlist_id = match playlist {
        Some(Path(id)) => Some(playlists::row(&db, id).await?.id),
        None => None,
    };
    let (tracks, page) = tracks::list(&db, playlist_id, &listed).await?;
    Ok(Hypermedia(Collection::new(tracks).with_page(page)))
}

pub(super) async fn show(db: Db, Path(id): Path<i64>) -> One<Track> {
    let db = begin_read(&db).await?;
    Ok(Hypermedia(tracks::get(&db, id).await?))
}
