use relmap::ToResource;
use sea_orm::entity::prelude::*;

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel, ToResource)]
#[sea_orm(table_name = "Customer", rename_all = "PascalCase")]
#[relmap(type = "customers")]
pub struct Model {
    #[sea_orm(primary_key, column_name = "CustomerId")]
    pub id: i64,
    pub first_name: String,
    pub last_name: String,
    pub company: Option<String>,
    pub city: Option<String>,
    pub country: Option<String>,
    pub email: String,
    #[sea_orm(has_one)]
    #[relmap(skip)]
    pub profile: HasOne<super::customer_profile::Entity>,
}

impl Model {
    pub(crate) fn name(&self) -> String {
        format!("{} {}", self.first_name, self.last_name)
    }
}

impl ActiveModelBehavior for ActiveModel {}
