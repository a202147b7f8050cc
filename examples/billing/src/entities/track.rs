use relmap::ToResource;
use sea_orm::entity::prelude::*;

use crate::values::Money;

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel, ToResource)]
#[sea_orm(table_name = "Track", rename_all = "PascalCase")]
#[relmap(type = "tracks", href = "/tracks/{id}")]
pub struct Model {
    #[sea_orm(primary_key, column_name = "TrackId")]
    pub id: i64,
    #[relmap(title)]
    pub name: String,
    pub composer: Option<String>,
    #[sea_orm(select_as = "REAL")]
    pub unit_price: Money,
}

impl ActiveModelBehavior for ActiveModel {}
