use relmap::{Columns, ToResource};
use sea_orm::entity::prelude::*;

use crate::values::Money;

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel, ToResource, Columns)]
#[list(column_type = Expr, value_type = Value, paging = crate::resources::PAGING)]
#[sea_orm(table_name = "Track", rename_all = "PascalCase")]
#[relmap(type = "tracks", href = "/tracks/{id}")]
pub struct Model {
    #[sea_orm(primary_key, column_name = "TrackId")]
    #[list(sort, filter, column = Column::Id.into_expr())]
    pub id: i64,
    #[relmap(title)]
    #[list(sort, filter, bare = "contains", column = Column::Name.into_expr())]
    pub name: String,
    #[list(sort, filter, column = Column::Composer.into_expr())]
    pub composer: Option<String>,
    #[sea_orm(select_as = "REAL")]
    #[list(sort, filter, of = Decimal, column = Column::UnitPrice.into_expr())]
    #[relmap(shape = Decimal)]
    pub unit_price: Money,
}

impl ActiveModelBehavior for ActiveModel {}
