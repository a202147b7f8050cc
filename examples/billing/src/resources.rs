//! What clients see. A `view` is a row with what was joined to it, and keeps the row's type, id,
//! URL and attributes.

use relmap::{Columns, Context, MaybeLoaded, Paging, ToResource};
use sea_orm::entity::prelude::{ColumnTrait, Expr, Value};

use crate::entities::{
    customer, customer_profile, invoice, invoice_status, line, line_position, playlist, track,
};
use crate::inputs::InvoiceInput;
use crate::rules::{Action, Role};
use crate::values::{Address, InvoiceState, Payment};

pub(crate) const PAGING: Paging = Paging::by_number().with_size(25, 100);

#[derive(ToResource)]
#[relmap(type = "billing", href = "/", title = "Billing")]
#[relmap(link(rel = "customers", href = "/customers"))]
#[relmap(link(rel = "invoices", href = "/invoices"))]
#[relmap(link(rel = "tracks", href = "/tracks"))]
#[relmap(link(rel = "playlists", href = "/playlists"))]
#[relmap(link(rel = "service-desc", href = "/openapi.json", media_type = "application/json"))]
#[relmap(link(
    rel = "service-doc",
    href = "/docs",
    media_type = "text/html",
    title = "API reference"
))]
pub(crate) struct Home;

pub(crate) type Track = track::ModelEx;

#[derive(Clone, ToResource, Columns)]
#[list(column_type = Expr, value_type = Value)]
#[relmap(href = "/customers/{profile.slug}", title = |customer, _| customer.row.name())]
pub(crate) struct Customer {
    #[relmap(view)]
    #[list(flatten)]
    pub(crate) row: customer::Model,
    #[relmap(skip)]
    pub(crate) profile: customer_profile::Model,
}

// An invoice holds a plain `Customer`, so no `include` can go round in a circle and multiply the rows.
/// A customer with their invoices.
#[derive(ToResource, Columns)]
#[list(column_type = Expr, value_type = Value, paging = PAGING)]
pub(crate) struct Account {
    #[relmap(view)]
    #[list(flatten)]
    pub(crate) customer: Customer,
    #[relmap(has_many, optional, href = "/customers/{customer.profile.slug}/invoices")]
    pub(crate) invoices: MaybeLoaded<Vec<Invoice>>,
}

#[derive(ToResource, Columns)]
#[list(column_type = Expr, value_type = Value, paging = PAGING)]
#[relmap(attribute(name = "billing_address", with = Self::billing_address, shape = Address))]
pub(crate) struct Invoice {
    #[relmap(view)]
    #[list(flatten)]
    pub(crate) row: invoice::Model,
    #[list(sort, bare = "eq", column = invoice_status::Column::State.into_expr())]
    pub(crate) state: InvoiceState,
    pub(crate) payment: Option<Payment>,
    #[relmap(skip)]
    pub(crate) revision: i64,
    // Always loaded, because even a link to a customer needs the slug.
    #[relmap(has_one, optional)]
    pub(crate) customer: Customer,
    #[relmap(has_many, href = "/invoices/{row.id}/lines")]
    pub(crate) lines: MaybeLoaded<Vec<Line>>,
}

impl Invoice {
    fn billing_address(&self, _: &Context<'_>) -> Address {
        Address {
            street: self.row.billing_street.clone(),
            city: self.row.billing_city.clone(),
            state: self.row.billing_state.clone(),
            postal_code: self.row.billing_postal_code.clone(),
            country: self.row.billing_country.clone(),
        }
    }
}

#[derive(ToResource, Columns)]
#[list(column_type = Expr, value_type = Value, paging = PAGING)]
#[relmap(id = "{row.invoice_id}-{number}", href = "/invoices/{row.invoice_id}/lines/{number}")]
#[relmap(title = |line, _| format!("Line {}", line.number))]
pub(crate) struct Line {
    #[relmap(view)]
    #[list(flatten)]
    pub(crate) row: line::ModelEx,
    #[list(sort, filter, column = line_position::Column::Number.into_expr())]
    pub(crate) number: i32,
}

#[derive(ToResource, Columns)]
#[list(column_type = Expr, value_type = Value, paging = PAGING)]
pub(crate) struct Playlist {
    #[relmap(view)]
    #[list(flatten)]
    pub(crate) row: playlist::Model,
    #[relmap(has_many, optional, href = "/playlists/{row.id}/tracks")]
    #[relmap(linkage_href = "/playlists/{row.id}/relationships/tracks")]
    pub(crate) tracks: MaybeLoaded<Vec<Track>>,
}

// An invoice has its forms and version where it is the subject, and not each time that it is listed.
#[derive(ToResource)]
#[relmap(version = |detail, _| detail.invoice.revision)]
#[relmap(link(rel = "collection", href = "/invoices", title = "All invoices"))]
#[relmap(form(
    input = InvoiceInput, name = "edit", title = "Edit draft", method = "PUT", prefill,
    if = |detail, context| detail.offers(Action::Draft, context),
))]
#[relmap(form(
    name = "issue", title = "Issue", action = "/invoices/{invoice.row.id}/issue",
    if = |detail, context| detail.offers(Action::Issue, context),
))]
#[relmap(form(
    name = "pay", title = "Mark as paid", action = "/invoices/{invoice.row.id}/pay",
    if = |detail, context| detail.offers(Action::Pay, context),
))]
#[relmap(form(
    name = "void", title = "Void", action = "/invoices/{invoice.row.id}/void",
    if = |detail, context| detail.offers(Action::Void, context),
))]
#[relmap(form(
    name = "delete", title = "Delete draft", method = "DELETE",
    if = |detail, context| detail.offers(Action::Draft, context),
))]
pub(crate) struct InvoiceDetail {
    #[relmap(view)]
    pub(crate) invoice: Invoice,
}

impl InvoiceDetail {
    fn offers(&self, action: Action, context: &Context<'_>) -> bool {
        context.value::<Role>().is_some_and(|role| action.is_open_to(*role, self.invoice.state))
    }
}

// The form has a page of its own, so that a list of invoices does not carry every track.
#[derive(ToResource)]
#[relmap(type = "forms", href = "/invoices/new", title = "New invoice")]
#[relmap(link(rel = "collection", href = "/invoices", title = "All invoices"))]
#[relmap(form(input = InvoiceInput, action = "/invoices"))]
pub(crate) struct NewInvoice;

#[derive(ToResource)]
#[relmap(link(rel = "create-form", href = "/invoices/new", title = "New invoice", if = may_draft))]
pub(crate) struct InvoiceList;

fn may_draft(_: &InvoiceList, context: &Context<'_>) -> bool {
    context.value::<Role>().is_some_and(|role| Action::Draft.check_role(*role).is_ok())
}

/// What one of the application's own rels means.
#[derive(ToResource)]
#[relmap(type = "rels", href = "/rels/{id}")]
pub(crate) struct RelDescription {
    #[relmap(title)]
    pub(crate) id: &'static str,
    pub(crate) meaning: &'static str,
}
