//! The queries. A relation costs one query for all of its parents, and none if it is not wanted.

pub(crate) mod customers;
pub(crate) mod drafts;
pub(crate) mod invoices;
pub(crate) mod lines;
mod listing;
pub(crate) mod playlists;
pub(crate) mod tracks;
mod wanted;

use sea_orm::{
    DatabaseConnection, DatabaseTransaction, SqliteTransactionMode, TransactionOptions,
    TransactionTrait,
};

use crate::error::Error;
pub(crate) use wanted::Wanted;

/// Every query runs in a transaction, so that the several queries of one response agree.
/// Dropping it, as an early return does, rolls it back.
pub(crate) type Transaction = DatabaseTransaction;

pub(crate) async fn begin_read(db: &DatabaseConnection) -> Result<Transaction, Error> {
    Ok(db.begin().await?)
}

/// Locks at once, so that nothing changes between a check and the write that relies on it.
pub(crate) async fn begin_write(db: &DatabaseConnection) -> Result<Transaction, Error> {
    let sqlite_transaction_mode = Some(SqliteTransactionMode::Immediate);
    let options = TransactionOptions { sqlite_transaction_mode, ..Default::default() };
    Ok(db.begin_with_options(options).await?)
}

pub(crate) async fn commit(transaction: Transaction) -> Result<(), Error> {
    Ok(transaction.commit().await?)
}
