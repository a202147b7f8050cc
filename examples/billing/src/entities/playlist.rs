use relmap::{Columns, ToResource};
use sea_orm::entity::prelude::*;

#[sea_orm::model]
#[derive(Debug, Clone, PartialEq, DeriveEntityModel, ToResource, Columns)]
#[list(column_type = Expr, value_type = Value)]
#[sea_orm(table_name = "Playlist", rename_all = "PascalCase")]
#[relmap(type = "playlists", href = "/playlists/{id}")]
pub struct Model {
    #[sea_orm(primary_key, column_name = "PlaylistId")]
    #[list(sort, filter, column = Column::Id.into_expr())]
    pub id: i64,
    #[relmap(title)]
    #[list(sort, filter, bare = "contains", column = Column::Name.into_expr())]
    pub name: Option<String>,
}

impl ActiveModelBehavior for ActiveModel {}
