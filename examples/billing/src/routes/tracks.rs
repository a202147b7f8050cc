use axum::extract::Path;
use relmap::Collection;
use relmap_axum::{CurrentRequest, Hypermedia, Submission};

use super::{Db, List, One, page};
use crate::inputs::TrackSearch;
use crate::resources::{Track, TrackList};
use crate::store::{begin_read, tracks};

pub(super) async fn list(
    db: Db,
    request: CurrentRequest,
    search: Submission<TrackSearch>,
) -> List<Track> {
    let page = page(&request)?;
    let db = begin_read(&db).await?;
    let (tracks, page) = tracks::list(&db, search.name.as_deref(), page).await?;
    Ok(Hypermedia(Collection::new(tracks).with_head(TrackList).with_page(page)))
}

pub(super) async fn show(db: Db, Path(id): Path<i64>) -> One<Track> {
    let db = begin_read(&db).await?;
    Ok(Hypermedia(tracks::get(&db, id).await?))
}
