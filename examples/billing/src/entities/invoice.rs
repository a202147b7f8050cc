use relmap::ToResource;
use sea_orm::entity::prelude::*;

use crate::values::Money;

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel, ToResource)]
#[sea_orm(table_name = "Invoice", rename_all = "PascalCase")]
#[relmap(type = "invoices", href = "/invoices/{id}")]
#[relmap(title = |invoice, _| format!("Invoice {}", invoice.id))]
#[relmap(attribute(name = "date", with = |invoice, _| invoice.invoice_date.date()))]
pub struct Model {
    #[sea_orm(primary_key, column_name = "InvoiceId")]
    pub id: i64,
    #[relmap(skip)]
    pub customer_id: i64,
    #[relmap(skip)]
    pub invoice_date: DateTime,
    #[sea_orm(column_name = "BillingAddress")]
    #[relmap(skip)]
    pub billing_street: Option<String>,
    #[relmap(skip)]
    pub billing_city: Option<String>,
    #[relmap(skip)]
    pub billing_state: Option<String>,
    #[relmap(skip)]
    pub billing_postal_code: Option<String>,
    #[relmap(skip)]
    pub billing_country: Option<String>,
    #[sea_orm(select_as = "REAL")]
    pub total: Money,
    #[sea_orm(has_one)]
    #[relmap(skip)]
    pub status: HasOne<super::invoice_status::Entity>,
}

impl ActiveModelBehavior for ActiveModel {}
