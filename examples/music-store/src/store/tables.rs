//! Which columns make each resource, and how its relations are loaded.

use relmap::Columns;
use relmap::MaybeLoaded::NotLoaded;
use rusqlite::Row;
use rusqlite::types::Value;

use super::read::Scope;
use crate::error::StoreError;
use crate::resources::{Album, Artist, Track};

/// Only these constants ever go into the text of a query.
pub(crate) trait Table: Sized + Columns<Column = &'static str, Value = Value> {
    /// Its id is the column `<NAME>Id`.
    const NAME: &str;
    const COLUMNS: &str;

    /// The table that its rows belong to.
    const PARENT: Option<&str>;

    fn from_row(row: &Row<'_>) -> rusqlite::Result<Self>;

    /// Loads the relations that the client will see.
    fn load(&mut self, scope: &Scope<'_>) -> Result<(), StoreError>;

    fn select() -> String {
        format!("SELECT {} FROM {}", Self::COLUMNS, Self::NAME)
    }
}

impl Table for Artist {
    const NAME: &str = "Artist";
    const COLUMNS: &str = "ArtistId, Name";

    const PARENT: Option<&str> = None;

    fn from_row(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self { id: row.get(0)?, name: row.get(1)?, albums: NotLoaded })
    }

    fn load(&mut self, scope: &Scope<'_>) -> Result<(), StoreError> {
        self.albums = scope.many("albums", Self::NAME, Some(self.id))?;
        Ok(())
    }
}

impl Table for Album {
    const NAME: &str = "Album";
    const COLUMNS: &str = "AlbumId, Title, ArtistId";

    const PARENT: Option<&str> = Some(Artist::NAME);

    fn from_row(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self {
            id: row.get(0)?,
            title: row.get(1)?,
            artist_id: row.get(2)?,
            has_cover: false,
            artist: NotLoaded,
            tracks: NotLoaded,
        })
    }

    fn load(&mut self, scope: &Scope<'_>) -> Result<(), StoreError> {
        self.has_cover = scope.db.has_cover(self.id)?;
        self.artist = scope.one("artist", Some(self.artist_id))?;
        self.tracks = scope.many("tracks", Self::NAME, Some(self.id))?;
        Ok(())
    }
}

impl Table for Track {
    const NAME: &str = "Track";
    const COLUMNS: &str = "TrackId, Name, Composer, Milliseconds, UnitPrice, AlbumId";

    const PARENT: Option<&str> = Some(Album::NAME);

    fn from_row(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self {
            id: row.get(0)?,
            name: row.get(1)?,
            composer: row.get(2)?,
            milliseconds: row.get(3)?,
            unit_price: row.get(4)?,
            album_id: row.get(5)?,
            album: NotLoaded,
        })
    }

    fn load(&mut self, scope: &Scope<'_>) -> Result<(), StoreError> {
        self.album = scope.one("album", self.album_id)?;
        Ok(())
    }
}
