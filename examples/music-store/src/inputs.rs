//! What clients may send. Each declaration is both the published form and the check on a body.

use relmap::{Form, Upload};
use serde::Deserialize;

use crate::resources::{Album, Artist};

#[derive(Deserialize, Form)]
#[form(name = "create", title = "New artist", resource = Artist)]
pub(crate) struct ArtistInput {
    #[form(label = "Name", min_length = 1, max_length = 120)]
    pub(crate) name: String,
}

/// Checked by [`ArtistInput`]'s form. A PATCH may leave out what that requires, but not empty it.
#[derive(Deserialize)]
pub(crate) struct ArtistChanges {
    pub(crate) name: Option<String>,
}

#[derive(Deserialize, Form)]
#[form(name = "create", title = "New album", resource = Album)]
pub(crate) struct AlbumInput {
    #[form(label = "Title", min_length = 1, max_length = 160)]
    pub(crate) title: String,
    #[form(label = "Artist ID", relation = Artist)]
    pub(crate) artist: i64,
}

/// Checked by [`AlbumInput`]'s form.
#[derive(Deserialize)]
pub(crate) struct AlbumChanges {
    pub(crate) title: Option<String>,
    pub(crate) artist: Option<i64>,
}

/// An album's new artist.
#[derive(Deserialize, Form)]
pub(crate) struct AlbumArtist {
    #[form(relation = Artist)]
    pub(crate) artist: i64,
}

/// One such PATCH, published as a form.
#[derive(Form)]
#[form(name = "rename", title = "Rename album", method = "PATCH")]
#[expect(dead_code, reason = "it is submitted as `AlbumChanges`")]
pub(crate) struct AlbumTitle {
    #[form(label = "New title", min_length = 1, max_length = 160)]
    title: String,
}

#[derive(Deserialize, Form)]
#[form(name = "upload-cover", title = "Upload a cover")]
pub(crate) struct CoverInput {
    #[form(label = "Cover", accept = "image/png,image/jpeg,image/gif,image/webp")]
    pub(crate) cover: Upload,
}
