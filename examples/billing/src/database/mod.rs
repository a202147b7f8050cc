//! Opens a database, and adds the tables that Chinook lacks.

mod slugs;

use std::path::Path;

use sea_orm::sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions};
use sea_orm::{ConnectionTrait, DatabaseConnection, DbErr, RuntimeErr, TransactionTrait};

/// Opens a Chinook file, which must exist.
///
/// # Errors
/// When the file cannot be written, or lacks Chinook's tables. It is then left as it was.
pub async fn open(path: &Path) -> Result<DatabaseConnection, DbErr> {
    let db = connect(SqliteConnectOptions::new().filename(path)).await?;
    extend(&db).await?;
    Ok(db)
}

/// A few customers, tracks and invoices, in memory.
///
/// # Errors
/// When SQLite fails.
pub async fn sample() -> Result<DatabaseConnection, DbErr> {
    let db = connect(SqliteConnectOptions::new().in_memory(true)).await?;
    db.execute_unprepared(include_str!("sample.sql")).await?;
    extend(&db).await?;
    Ok(db)
}

/// One connection that is never closed, since a database in memory would go with it.
async fn connect(options: SqliteConnectOptions) -> Result<DatabaseConnection, DbErr> {
    let pool = SqlitePoolOptions::new()
        .max_connections(1)
        .idle_timeout(None)
        .max_lifetime(None)
        .test_before_acquire(false)
        .connect_with(options)
        .await
        .map_err(|error| DbErr::Conn(RuntimeErr::SqlxError(error.into())))?;
    Ok(pool.into())
}

async fn extend(db: &DatabaseConnection) -> Result<(), DbErr> {
    let transaction = db.begin().await?;
    transaction.execute_unprepared(include_str!("extend.sql")).await?;
    slugs::add_missing(&transaction).await?;
    transaction.commit().await
}
