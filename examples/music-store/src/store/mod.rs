//! The SQLite database.

mod clauses;
mod details;
mod read;
mod tables;
mod write;

use std::cell::Cell;
use std::error::Error;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rusqlite::{Connection, OpenFlags, TransactionBehavior};

use self::tables::Table;
pub(crate) use self::write::Cover;
use crate::error::StoreError;
use crate::resources::{Album, Artist, Track};

/// A handle on the database, cheap to clone.
#[derive(Debug, Clone)]
pub struct Store(Arc<Mutex<Connection>>);

/// One request's transaction.
pub(crate) struct Db<'t> {
    connection: &'t Connection,
    has_covers: Cell<bool>,
    related_rows: Cell<usize>,
}

impl Store {
    /// A small catalogue in memory.
    ///
    /// # Errors
    /// When SQLite fails.
    pub fn sample() -> Result<Self, Box<dyn Error>> {
        let connection = Connection::open_in_memory()?;
        connection.execute_batch(include_str!("sample.sql"))?;
        Self::checked(connection)
    }

    /// An existing file with Chinook's Artist, Album and Track tables.
    ///
    /// # Errors
    /// When the file is missing, is no SQLite database, or lacks a table or column.
    pub fn open(path: &Path) -> Result<Self, Box<dyn Error>> {
        if !path.metadata()?.is_file() {
            return Err("it is not a file".into());
        }
        Self::checked(Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?)
    }

    fn checked(connection: Connection) -> Result<Self, Box<dyn Error>> {
        for query in [Artist::select(), Album::select(), Track::select()] {
            connection.prepare(&query).map_err(|error| {
                let cause = error.to_string();
                format!(
                    "it is not a Chinook database: {}",
                    cause.split(" in SELECT").next().unwrap_or(&cause)
                )
            })?;
        }
        Ok(Self(Arc::new(Mutex::new(connection))))
    }

    /// Runs `work` on one state of the database.
    pub(crate) async fn read<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Db<'_>) -> Result<T, StoreError> + Send + 'static,
    ) -> Result<T, StoreError> {
        self.run(TransactionBehavior::Deferred, work).await
    }

    /// Runs `work` with the write lock held from the start, so that no other process can write
    /// between a check and the change that it guards. If it fails, nothing changes.
    pub(crate) async fn write<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Db<'_>) -> Result<T, StoreError> + Send + 'static,
    ) -> Result<T, StoreError> {
        self.run(TransactionBehavior::Immediate, work).await
    }

    /// Runs `work` off the async threads, in a transaction.
    async fn run<T: Send + 'static>(
        &self,
        behavior: TransactionBehavior,
        work: impl FnOnce(&Db<'_>) -> Result<T, StoreError> + Send + 'static,
    ) -> Result<T, StoreError> {
        let shared = self.0.clone();
        let transact = move || {
            let mut connection = shared.lock().unwrap_or_else(PoisonError::into_inner);
            let transaction = connection.transaction_with_behavior(behavior)?;
            let has_covers = Cell::new(transaction.table_exists(None, "AlbumCover")?);
            let outcome =
                work(&Db { connection: &transaction, has_covers, related_rows: Cell::new(0) })?;
            transaction.commit()?;
            Ok(outcome)
        };
        tokio::task::spawn_blocking(transact).await.map_err(StoreError::Worker)?
    }
}
