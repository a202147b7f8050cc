//! What clients see. A `view` is a row with what was joined to it, and keeps the row's type, id,
//! URL and attributes.

use relmap::{Context, MaybeLoaded, ToResource};

use crate::entities::{customer, customer_profile, invoice, line, track};
use crate::inputs::{InvoiceInput, InvoiceSearch, TrackSearch};
use crate::rules::{Action, Role};
use crate::values::{Address, InvoiceState, Payment};

#[derive(ToResource)]
#[relmap(type = "billing", href = "/", title = "Billing")]
#[relmap(link(rel = "customers", href = "/customers"))]
#[relmap(link(rel = "invoices", href = "/invoices"))]
#[relmap(link(rel = "tracks", href = "/tracks"))]
pub(crate) struct Home;

pub(crate) type Track = track::ModelEx;

#[derive(Clone, ToResource)]
#[relmap(href = "/customers/{profile.slug}", title = |customer, _| customer.row.name())]
pub(crate) struct Customer {
    #[relmap(view)]
    pub(crate) row: customer::Model,
    #[relmap(skip)]
    pub(crate) profile: customer_profile::Model,
}

/// A customer with their invoices. An invoice holds a plain [`Customer`], so no `include` can go
/// round in a circle and multiply the rows.
#[derive(ToResource)]
pub(crate) struct Account {
    #[relmap(view)]
    pub(crate) customer: Customer,
    #[relmap(has_many, optional, href = "/customers/{customer.profile.slug}/invoices")]
    pub(crate) invoices: MaybeLoaded<Vec<Invoice>>,
}

#[derive(ToResource)]
#[relmap(attribute(name = "billing_address", with = Self::billing_address))]
pub(crate) struct Invoice {
    #[relmap(view)]
    pub(crate) row: invoice::Model,
    pub(crate) state: InvoiceState,
    pub(crate) payment: Option<Payment>,
    /// Always loaded, because even a link to a customer needs the slug.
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

#[derive(ToResource)]
#[relmap(id = "{row.invoice_id}-{number}", href = "/invoices/{row.invoice_id}/lines/{number}")]
#[relmap(title = |line, _| format!("Line {}", line.number))]
pub(crate) struct Line {
    #[relmap(view)]
    pub(crate) row: line::ModelEx,
    pub(crate) number: i32,
}

/// An invoice has its forms where it is the subject, and not each time that it is listed.
#[derive(ToResource)]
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

/// The form has a page of its own, so that a list of invoices does not carry every track.
#[derive(ToResource)]
#[relmap(type = "forms", href = "/invoices/new", title = "New invoice")]
#[relmap(link(rel = "collection", href = "/invoices", title = "All invoices"))]
#[relmap(form(input = InvoiceInput, action = "/invoices"))]
pub(crate) struct NewInvoice;

#[derive(ToResource)]
#[relmap(form(input = InvoiceSearch))]
#[relmap(link(rel = "create-form", href = "/invoices/new", title = "New invoice", if = may_draft))]
pub(crate) struct InvoiceList;

fn may_draft(_: &InvoiceList, context: &Context<'_>) -> bool {
    context.value::<Role>().is_some_and(|role| Action::Draft.check_role(*role).is_ok())
}

#[derive(ToResource)]
#[relmap(form(input = TrackSearch))]
pub(crate) struct TrackList;

/// What one of the application's own rels means.
#[derive(ToResource)]
#[relmap(type = "rels", href = "/rels/{id}")]
pub(crate) struct RelDescription {
    #[relmap(title)]
    pub(crate) id: &'static str,
    pub(crate) meaning: &'static str,
}
