use relmap::{Columns, ToResource};
use sea_orm::entity::prelude::*;
use sea_orm::sea_query::Func;

use crate::values::Money;

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel, ToResource, Columns)]
#[list(column_type = Expr, value_type = Value)]
#[sea_orm(table_name = "Invoice", rename_all = "PascalCase")]
#[relmap(type = "invoices", href = "/invoices/{id}")]
#[relmap(title = |invoice, _| format!("Invoice {}", invoice.id))]
#[relmap(attribute(name = "date", with = |invoice, _| invoice.invoice_date.date(), shape = Date))]
pub struct Model {
    #[sea_orm(primary_key, column_name = "InvoiceId")]
    #[list(sort, filter, column = Column::Id.into_expr())]
    pub id: i64,
    #[relmap(skip)]
    pub customer_id: i64,
    #[relmap(skip)]
    #[list(sort, filter, rename = "date", of = Date, column = Func::cust("date").arg(Column::InvoiceDate.into_expr()))]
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
    #[list(sort, filter, of = Decimal, column = Column::Total.into_expr())]
    #[relmap(shape = Decimal)]
    pub total: Money,
    #[sea_orm(has_one)]
    #[relmap(skip)]
    pub status: HasOne<super::invoice_status::Entity>,
}

impl ActiveModelBehavior for ActiveModel {}
