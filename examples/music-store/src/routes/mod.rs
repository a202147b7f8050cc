//! What each request does.

mod albums;
mod artists;
mod tracks;

use axum::extract::Path;
use relmap::{Collection, Problem};
use relmap_axum::Hypermedia;
use relmap_openapi::axum::{ApiRouter, get};

use crate::Store;
use crate::resources::{Home, RelDescription};

type One<T> = Result<Hypermedia<T>, Problem>;
type List<T> = One<Collection<Vec<T>>>;

pub(crate) fn all() -> ApiRouter<Store> {
    ApiRouter::new()
        .route("/", get(async || Hypermedia(Home)).describe(|it| it.summary("Start here")))
        .route("/rels/{name}", get(describe_rel).describe(|it| it.summary("Explain a rel")))
        .describe(|it| it.tag("Store"))
        .merge(artists::routes())
        .merge(albums::routes())
        .merge(tracks::routes())
        .merge(api_docs::routes())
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
