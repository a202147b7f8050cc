//! What each request does.

mod albums;
mod artists;
mod tracks;

use axum::Router;
use axum::extract::Path;
use axum::routing::get;
use relmap::{Collection, Problem};
use relmap_axum::Hypermedia;

use crate::Store;
use crate::resources::{Home, RelDescription};

type One<T> = Result<Hypermedia<T>, Problem>;
type List<T> = One<Collection<Vec<T>>>;

pub(crate) fn all() -> Router<Store> {
    Router::new()
        .route("/", get(async || Hypermedia(Home)))
        .route("/rels/{name}", get(describe_rel))
        .route("/artists", get(artists::list).post(artists::create))
        .route(
            "/artists/{id}",
            get(artists::show).put(artists::replace).patch(artists::change).delete(artists::delete),
        )
        .route("/artists/{id}/albums", get(albums::list))
        .route("/albums", get(albums::list).post(albums::create))
        .route(
            "/albums/{id}",
            get(albums::show).put(albums::replace).patch(albums::change).delete(albums::delete),
        )
        .route(
            "/albums/{id}/cover",
            get(albums::cover).post(albums::upload_cover).put(albums::upload_cover),
        )
        .route("/albums/{id}/relationships/artist", get(albums::artist).patch(albums::set_artist))
        .route("/albums/{id}/tracks", get(tracks::list))
        .route("/tracks", get(tracks::list))
        .route("/tracks/{id}", get(tracks::show))
}

/// The CURIE `store` expands to these URLs.
async fn describe_rel(Path(name): Path<String>) -> One<RelDescription> {
    const RELS: [(&str, &str); 10] = [
        ("artists", "A list of artists."),
        ("albums", "A list of albums."),
        ("tracks", "A list of tracks."),
        ("artist", "The artist who made an album."),
        ("album", "The album that a track is on."),
        ("cover", "An album's cover, as an image file."),
        ("create", "Adds to a list."),
        ("rename", "Changes an album's title."),
        ("upload-cover", "Sets an album's cover."),
        ("delete", "Removes a resource."),
    ];
    let (id, meaning) =
        RELS.into_iter().find(|(known, _)| *known == name).ok_or_else(Problem::not_found)?;
    Ok(Hypermedia(RelDescription { id, meaning }))
}
