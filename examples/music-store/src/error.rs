use relmap::Problem;

/// Why the store did not do what was asked.
#[derive(Debug)]
pub(crate) enum StoreError {
    NotFound,
    UnknownArtist,
    ArtistHasAlbums {
        albums: u64,
    },
    TooManyRows {
        limit: usize,
    },
    /// The client expected another version of the resource.
    Precondition(Problem),
    Database(rusqlite::Error),
    Worker(tokio::task::JoinError),
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error {
            rusqlite::Error::QueryReturnedNoRows => Self::NotFound,
            other => Self::Database(other),
        }
    }
}

/// This lets handlers use `?`. The causes of the last two are logged and never sent.
impl From<StoreError> for Problem {
    fn from(error: StoreError) -> Self {
        match error {
            StoreError::NotFound | StoreError::UnknownArtist => Self::not_found(),
            StoreError::ArtistHasAlbums { albums } => Self::new(409)
                .with_code("artist_has_albums")
                .with_message("Delete this artist's albums first.")
                .with_attribute("albums", albums),
            StoreError::TooManyRows { limit } => Self::new(400)
                .with_code("limit_exceeded")
                .with_message(format!("This would load more than {limit} related rows. Include less, or ask for a smaller page.")),
            StoreError::Precondition(problem) => problem,
            StoreError::Database(error) => Self::internal(error),
            StoreError::Worker(error) => Self::internal(error),
        }
    }
}
