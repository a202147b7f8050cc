//! What clients may send. Each declaration is both the published form and the check on a body.

use chrono::NaiveDate;
use relmap::{Form, Reference};
use serde::Deserialize;

use crate::choices;
use crate::resources::{Customer, Invoice, Track};
use crate::values::{Address, InvoiceState, Payment};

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

/// It has no price: that is the track's, when the draft is saved.
#[derive(Deserialize, Form)]
pub(crate) struct LineInput {
    #[form(label = "Track", choices = choices::tracks)]
    pub(crate) track: Reference<Track>,
    #[form(label = "Quantity", min = 1, max = 999)]
    pub(crate) quantity: i32,
}

#[derive(Deserialize, Form)]
#[form(name = "search", title = "Search", method = "GET")]
pub(crate) struct InvoiceSearch {
    #[serde(rename = "filter[state]")]
    #[form(label = "State")]
    pub(crate) state: Option<InvoiceState>,
}

#[derive(Deserialize, Form)]
#[form(name = "search", title = "Search", method = "GET")]
pub(crate) struct TrackSearch {
    #[serde(rename = "filter[name]")]
    #[form(kind = "search", label = "Name", max_length = 200)]
    pub(crate) name: Option<String>,
}
