//! Why a request was not carried out.

use relmap::Problem;
use sea_orm::DbErr;

use crate::values::InvoiceState;

#[derive(Debug)]
pub(crate) enum Error {
    NotFound,
    Forbidden,
    WrongState(InvoiceState),
    /// The input field at this path refers to nothing.
    UnknownTarget(String),
    Database(DbErr),
}

impl From<DbErr> for Error {
    fn from(error: DbErr) -> Self {
        Self::Database(error)
    }
}

/// This lets handlers use `?`. A database's error is logged and never sent.
impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match error {
            Error::NotFound | Error::UnknownTarget(_) => Self::not_found(),
            Error::Forbidden => {
                Self::new(403).with_code("wrong_role").with_message("Your role may not do this.")
            }
            Error::WrongState(state) => Self::new(409)
                .with_code("wrong_state")
                .with_message(format!("This cannot be done to an invoice that is {state}."))
                .with_attribute("state", state.to_string()),
            Error::Database(error) => Self::internal(error),
        }
    }
}
