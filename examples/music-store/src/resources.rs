//! What clients see.

use relmap::{Columns, Context, Form, MaybeLoaded, ToForm, ToResource};
use rusqlite::types::Value;

use crate::inputs::{AlbumInput, AlbumTitle, ArtistInput, CoverInput};

#[derive(ToResource)]
#[relmap(type = "store", href = "/", title = "Music store")]
#[relmap(link(rel = "artists", href = "/artists"))]
#[relmap(link(rel = "albums", href = "/albums"))]
#[relmap(link(rel = "tracks", href = "/tracks"))]
#[relmap(link(rel = "service-desc", href = "/openapi.json", media_type = "application/json"))]
#[relmap(link(
    rel = "service-doc",
    href = "/docs",
    media_type = "text/html",
    title = "API reference"
))]
pub(crate) struct Home;

#[derive(ToResource, Columns)]
#[list(value_type = Value)]
#[relmap(
    type = "artists",
    href = "/artists/{id}",
    link(rel = "collection", href = "/artists", title = "All artists")
)]
pub(crate) struct Artist {
    #[list(sort, filter, column = "ArtistId")]
    pub(crate) id: i64,
    #[relmap(title)]
    #[list(sort, filter, bare = "contains", column = "Name")]
    pub(crate) name: Option<String>,
    #[relmap(has_many, optional, href = "/artists/{id}/albums")]
    pub(crate) albums: MaybeLoaded<Vec<Album>>,
}

#[derive(ToResource, Columns)]
#[list(value_type = Value)]
#[relmap(
    type = "albums",
    href = "/albums/{id}",
    link(rel = "collection", href = "/albums", title = "All albums")
)]
#[relmap(link(rel = "cover", href = "/albums/{id}/cover", render = "attachment", if = |album, _| album.has_cover))]
pub(crate) struct Album {
    #[list(sort, filter, column = "AlbumId")]
    pub(crate) id: i64,
    #[relmap(title)]
    #[list(sort, filter, bare = "contains", column = "Title")]
    pub(crate) title: String,
    #[relmap(skip)]
    pub(crate) has_cover: bool,
    #[relmap(skip)]
    pub(crate) artist_id: i64,
    #[relmap(has_one, key = artist_id, linkage_href = "/albums/{id}/relationships/artist")]
    pub(crate) artist: MaybeLoaded<Option<Artist>>,
    #[relmap(has_many, href = "/albums/{id}/tracks")]
    pub(crate) tracks: MaybeLoaded<Vec<Track>>,
}

/// One recording, which can be bought alone.
#[derive(ToResource, Columns)]
#[list(value_type = Value)]
#[relmap(
    type = "tracks",
    href = "/tracks/{id}",
    link(rel = "collection", href = "/tracks", title = "All tracks")
)]
pub(crate) struct Track {
    #[list(sort, filter, column = "TrackId")]
    pub(crate) id: i64,
    #[relmap(title)]
    #[list(sort, filter, bare = "contains", column = "Name")]
    pub(crate) name: String,
    #[list(sort, filter, column = "Composer")]
    pub(crate) composer: Option<String>,
    /// How long it plays.
    #[list(sort, filter, column = "Milliseconds")]
    pub(crate) milliseconds: i64,
    #[list(sort, filter, column = "UnitPrice")]
    pub(crate) unit_price: f64,
    #[relmap(skip)]
    pub(crate) album_id: Option<i64>,
    #[relmap(has_one, optional, key = album_id)]
    pub(crate) album: MaybeLoaded<Option<Album>>,
}

// A resource has its forms and version where it is the subject, and not each time that it is listed.

#[derive(ToResource)]
#[relmap(type = "artists")]
#[relmap(form(input = ArtistInput, name = "edit", title = "Edit artist", method = "PUT", prefill))]
#[relmap(form(name = "delete", title = "Delete artist", method = "DELETE"))]
pub(crate) struct ArtistDetail {
    #[relmap(flatten)]
    pub(crate) artist: Artist,
    #[relmap(skip, version)]
    pub(crate) version: String,
}

#[derive(ToResource)]
#[relmap(type = "albums")]
#[relmap(form(input = AlbumInput, name = "edit", title = "Edit album", method = "PUT", prefill))]
#[relmap(form(input = AlbumTitle))]
#[relmap(form(input = CoverInput, action = "/albums/{album.id}/cover"))]
#[relmap(form(name = "delete", title = "Delete album", method = "DELETE"))]
pub(crate) struct AlbumDetail {
    #[relmap(flatten)]
    pub(crate) album: Album,
    #[relmap(skip, version)]
    pub(crate) version: String,
}

// The heads of the lists.

#[derive(ToResource)]
#[relmap(form(input = ArtistInput))]
pub(crate) struct ArtistList;

#[derive(ToResource)]
#[relmap(form(with = Self::create_form, action = "/albums"))]
pub(crate) struct AlbumList {
    #[relmap(has_one, key_of = Artist, rel = "up", title = "Artist")]
    pub(crate) artist: Option<i64>,
}

impl AlbumList {
    fn create_form(&self, context: &Context<'_>) -> Form {
        AlbumInput::to_form(context).map_fields(|field| {
            if field.name() == "artist" { field.with_value(self.artist) } else { field }
        })
    }
}

#[derive(ToResource)]
pub(crate) struct TrackList {
    #[relmap(has_one, key_of = Album, rel = "up", title = "Album")]
    pub(crate) album: Option<i64>,
}

/// What one of the store's own rels means.
#[derive(ToResource)]
#[relmap(type = "rels", href = "/rels/{id}")]
pub(crate) struct RelDescription {
    #[relmap(title)]
    pub(crate) id: &'static str,
    pub(crate) meaning: &'static str,
}
