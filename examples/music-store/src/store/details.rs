//! The resources that can be written, with their versions.
//!
//! Chinook has no revision column, so a version is a digest of all that a write can change.

use relmap::Selection;
use twox_hash::XxHash3_128;

use super::Db;
use crate::error::StoreError;
use crate::resources::{Album, AlbumDetail, Artist, ArtistDetail};

impl Db<'_> {
    pub(crate) fn artist(
        &self,
        id: i64,
        selection: &Selection,
    ) -> Result<ArtistDetail, StoreError> {
        let artist: Artist = self.get(id, selection)?;
        let version = digest(artist.name.iter().map(String::as_bytes));
        Ok(ArtistDetail { artist, version })
    }

    pub(crate) fn album(&self, id: i64, selection: &Selection) -> Result<AlbumDetail, StoreError> {
        let album: Album = self.get(id, selection)?;
        let cover = if album.has_cover { Some(self.cover(id)?) } else { None };
        let artist_id = album.artist_id.to_le_bytes();
        let mut columns = vec![album.title.as_bytes(), &artist_id];
        if let Some(cover) = &cover {
            columns.extend([cover.media_type.as_bytes(), &cover.bytes]);
        }
        let version = digest(columns);
        Ok(AlbumDetail { album, version })
    }
}

/// The same in every process, which the standard library's hashers do not promise.
fn digest<'c>(columns: impl IntoIterator<Item = &'c [u8]>) -> String {
    let mut state = 0;
    for column in columns {
        state = XxHash3_128::oneshot_with_seed(state, column) as u64;
    }
    format!("{state:016x}")
}
