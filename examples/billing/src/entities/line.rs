use relmap::{Columns, ToResource};
use sea_orm::entity::prelude::*;

use crate::values::Money;

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel, ToResource, Columns)]
#[list(column_type = Expr, value_type = Value)]
#[sea_orm(table_name = "InvoiceLine", rename_all = "PascalCase")]
#[relmap(type = "lines")]
#[relmap(attribute(name = "amount", with = |line, _| line.unit_price.times(line.quantity), shape = Decimal))]
pub struct Model {
    #[sea_orm(primary_key, column_name = "InvoiceLineId")]
    #[relmap(skip)]
    pub row_id: i64,
    #[relmap(has_one, key_of = super::invoice::Model)]
    pub invoice_id: i64,
    #[relmap(has_one, key_of = super::track::ModelEx)]
    #[list(filter, column = Column::TrackId.into_expr())]
    pub track_id: i64,
    #[sea_orm(select_as = "REAL")]
    #[list(sort, filter, of = Decimal, column = Column::UnitPrice.into_expr())]
    #[relmap(shape = Decimal)]
    pub unit_price: Money,
    #[list(sort, filter, column = Column::Quantity.into_expr())]
    pub quantity: i32,
    #[sea_orm(belongs_to, from = "track_id", to = "id")]
    #[relmap(has_one)]
    pub track: BelongsTo<super::track::Entity>,
    #[sea_orm(has_one)]
    #[relmap(skip)]
    pub position: HasOne<super::line_position::Entity>,
}

impl ActiveModelBehavior for ActiveModel {}
