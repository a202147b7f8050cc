//! What clients may send. Each declaration is both the published form and the check on a body.

use chrono::NaiveDate;
use relmap::{Form, Reference};
use serde::Deserialize;

use crate::choices;
use crate::resources::{Customer, Invoice, Playlist, Track};
use crate::values::{Address, Payment};

#[derive(Deserialize, Form)]
#[form(name = "create", title = "New invoice", resource = Invoice)]
pub(crate) struct InvoiceInput {
    #[form(label = "Customer", choices = choices::customers)]
    pub(crate) customer: Reference<Customer>,
    #[form(label = "Date", min = "2000-01-01", max = "2099-12-31")]
    pub(crate) date: NaiveDate,
    #[form(label = "Billing address")]
    pub(crate) billing_address: Address,
    #[form(label = "Lines", min_items = 1, max_items = 20)]
    pub(crate) lines: Vec<LineInput>,
    #[form(label = "Payment")]
    pub(crate) payment: Payment,
}

/// A line's price is the track's, when the draft is saved.
#[derive(Deserialize, Form)]
pub(crate) struct LineInput {
    #[form(label = "Track", choices = choices::tracks)]
    pub(crate) track: Reference<Track>,
    #[form(label = "Quantity", min = 1, max = 999)]
    pub(crate) quantity: i32,
}

/// A PATCH of a playlist. What it leaves out stays.
#[derive(Deserialize, Form)]
#[form(name = "edit", method = "PATCH", resource = Playlist)]
pub(crate) struct PlaylistChanges {
    #[form(required, max_length = 120)]
    pub(crate) name: Option<String>,
    #[form(max_items = 5000)]
    pub(crate) tracks: Option<Vec<Reference<Track>>>,
}

/// The tracks to add, to remove, or to put in place of all.
#[derive(Deserialize, Form)]
pub(crate) struct PlaylistTracks {
    #[form(max_items = 5000)]
    pub(crate) tracks: Vec<Reference<Track>>,
}
