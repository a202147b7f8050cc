use relmap::{Columns, ToResource};
use sea_orm::entity::prelude::*;

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel, ToResource, Columns)]
#[list(column_type = Expr, value_type = Value)]
#[sea_orm(table_name = "Customer", rename_all = "PascalCase")]
#[relmap(type = "customers")]
pub struct Model {
    #[sea_orm(primary_key, column_name = "CustomerId")]
    #[list(sort, filter, column = Column::Id.into_expr())]
    pub id: i64,
    #[list(sort, filter, column = Column::FirstName.into_expr())]
    pub first_name: String,
    #[list(sort, filter, bare = "contains", column = Column::LastName.into_expr())]
    pub last_name: String,
    #[list(sort, filter, column = Column::Company.into_expr())]
    pub company: Option<String>,
    #[list(sort, filter, column = Column::City.into_expr())]
    pub city: Option<String>,
    #[list(sort, filter, column = Column::Country.into_expr())]
    pub country: Option<String>,
    #[list(sort, filter, column = Column::Email.into_expr())]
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
