//! The tables. A row of Chinook declares its own attributes, and `resources` joins it to the rest.
//!
//! SQLite stores a whole amount such as 99.00 as an integer, which SeaORM does not read as a
//! decimal. So each amount has `select_as = "REAL"`.

pub(crate) mod customer;
pub(crate) mod customer_profile;
pub(crate) mod invoice;
pub(crate) mod invoice_status;
pub(crate) mod line;
pub(crate) mod line_position;
pub(crate) mod playlist;
pub(crate) mod playlist_track;
pub(crate) mod track;
