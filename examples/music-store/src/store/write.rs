//! Changing rows.

use super::Db;
use crate::error::StoreError;

/// Chinook has no such table. It is made on the first upload, so that reading changes no file.
const COVER_TABLE: &str = "CREATE TABLE IF NOT EXISTS AlbumCover (
    AlbumId INTEGER PRIMARY KEY REFERENCES Album (AlbumId), MediaType TEXT NOT NULL, Bytes BLOB NOT NULL)";

pub(crate) struct Cover {
    pub(crate) media_type: String,
    pub(crate) bytes: Vec<u8>,
}

fn found(changed_rows: usize) -> Result<(), StoreError> {
    if changed_rows == 0 { Err(StoreError::NotFound) } else { Ok(()) }
}

impl Db<'_> {
    pub(crate) fn create_artist(&self, name: &str) -> Result<i64, StoreError> {
        Ok(self.connection.query_row(
            "INSERT INTO Artist (Name) VALUES (?1) RETURNING ArtistId",
            [name],
            |row| row.get(0),
        )?)
    }

    pub(crate) fn update_artist(&self, id: i64, name: Option<&str>) -> Result<(), StoreError> {
        found(self.connection.execute(
            "UPDATE Artist SET Name = coalesce(?2, Name) WHERE ArtistId = ?1",
            (id, name),
        )?)
    }

    pub(crate) fn delete_artist(&self, id: i64) -> Result<(), StoreError> {
        match self.connection.query_row(
            "SELECT count(*) FROM Album WHERE ArtistId = ?1",
            [id],
            |row| row.get(0),
        )? {
            0 => found(self.connection.execute("DELETE FROM Artist WHERE ArtistId = ?1", [id])?),
            albums => Err(StoreError::ArtistHasAlbums { albums }),
        }
    }

    pub(crate) fn create_album(&self, title: &str, artist: i64) -> Result<i64, StoreError> {
        self.check_artist(artist)?;
        Ok(self.connection.query_row(
            "INSERT INTO Album (Title, ArtistId) VALUES (?1, ?2) RETURNING AlbumId",
            (title, artist),
            |row| row.get(0),
        )?)
    }

    pub(crate) fn update_album(
        &self,
        id: i64,
        title: Option<&str>,
        artist: Option<i64>,
    ) -> Result<(), StoreError> {
        artist.map_or(Ok(()), |artist| self.check_artist(artist))?;
        let update = "UPDATE Album SET Title = coalesce(?2, Title), ArtistId = coalesce(?3, ArtistId) WHERE AlbumId = ?1";
        found(self.connection.execute(update, (id, title, artist))?)
    }

    /// Its tracks stay, without an album: invoices and playlists refer to them.
    pub(crate) fn delete_album(&self, id: i64) -> Result<(), StoreError> {
        self.connection.execute("UPDATE Track SET AlbumId = NULL WHERE AlbumId = ?1", [id])?;
        if self.has_covers.get() {
            self.connection.execute("DELETE FROM AlbumCover WHERE AlbumId = ?1", [id])?;
        }
        found(self.connection.execute("DELETE FROM Album WHERE AlbumId = ?1", [id])?)
    }

    fn check_artist(&self, id: i64) -> Result<(), StoreError> {
        if self.exists("Artist", id)? { Ok(()) } else { Err(StoreError::UnknownArtist) }
    }

    pub(crate) fn set_cover(&self, album: i64, cover: &Cover) -> Result<(), StoreError> {
        self.connection.execute(COVER_TABLE, [])?;
        self.has_covers.set(true);
        let insert = "INSERT OR REPLACE INTO AlbumCover SELECT AlbumId, ?2, ?3 FROM Album WHERE AlbumId = ?1";
        found(self.connection.execute(insert, (album, &cover.media_type, &cover.bytes))?)
    }

    pub(super) fn has_cover(&self, album: i64) -> Result<bool, StoreError> {
        Ok(self.has_covers.get()
            && self
                .connection
                .prepare_cached("SELECT 1 FROM AlbumCover WHERE AlbumId = ?1")?
                .exists([album])?)
    }

    pub(crate) fn cover(&self, album: i64) -> Result<Cover, StoreError> {
        found(self.has_cover(album)?.into())?;
        let query = "SELECT MediaType, Bytes FROM AlbumCover WHERE AlbumId = ?1";
        Ok(self.connection.query_row(query, [album], |row| {
            Ok(Cover { media_type: row.get(0)?, bytes: row.get(1)? })
        })?)
    }
}
