use sea_orm::entity::prelude::*;

use crate::values::{InvoiceState, Payment};

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "InvoiceStatus", rename_all = "PascalCase")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub invoice_id: i64,
    pub state: InvoiceState,
    /// Chinook does not say how its own invoices were paid.
    pub payment: Option<Payment>,
    /// Counts the writes to the invoice and its lines.
    pub revision: i64,
    #[sea_orm(belongs_to, from = "invoice_id", to = "id")]
    pub invoice: BelongsTo<super::invoice::Entity>,
}

impl ActiveModelBehavior for ActiveModel {}
