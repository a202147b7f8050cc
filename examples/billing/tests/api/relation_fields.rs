//! The kinds of SeaORM's relation fields that the application does not publish.

use relmap::{Request, Runner};
use sea_orm::entity::prelude::{HasMany, HasOne};
use serde_json::{Value, json};

mod cake {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Debug, Clone, PartialEq, DeriveEntityModel, relmap::ToResource)]
    #[sea_orm(table_name = "cake")]
    #[relmap(type = "cakes", href = "/cakes/{id}")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i32,
        #[sea_orm(has_many)]
        #[relmap(has_many, href = "/cakes/{id}/fruits")]
        pub fruits: HasMany<super::fruit::Entity>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

mod fruit {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Debug, Clone, PartialEq, DeriveEntityModel, relmap::ToResource)]
    #[sea_orm(table_name = "fruit")]
    #[relmap(type = "fruits", href = "/fruits/{id}")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i32,
        #[relmap(has_one, key_of = super::cake::Model)]
        pub cake_id: Option<i32>,
        #[sea_orm(belongs_to, from = "cake_id", to = "id")]
        #[relmap(has_one)]
        pub cake: BelongsTo<Option<super::cake::Entity>>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

fn relationships(value: &impl relmap::ToResource) -> Value {
    let response =
        Runner::builder().build().unwrap().write(value, "json-api", &Request::new("/")).unwrap();
    serde_json::from_str::<Value>(&response.text()).unwrap()["data"]["relationships"].take()
}

fn fruit() -> fruit::ModelEx {
    fruit::Model { id: 2, cake_id: Some(1) }.into()
}

#[test]
fn an_unloaded_list_is_not_an_empty_one() {
    let linkage =
        |fruits| relationships(&cake::ModelEx { id: 1, fruits })["fruits"].get("data").cloned();
    assert_eq!(linkage(HasMany::Unloaded), None);
    assert_eq!(linkage(HasMany::Loaded(Vec::new())), Some(json!([])));
    assert_eq!(
        linkage(HasMany::Loaded(vec![fruit()])),
        Some(json!([{"type": "fruits", "id": "2"}]))
    );
}

#[test]
fn an_unloaded_target_is_its_key_or_is_left_out() {
    assert_eq!(relationships(&fruit())["cake"]["data"], json!({"type": "cakes", "id": "1"}));

    #[derive(relmap::ToResource)]
    struct Plate {
        id: i32,
        #[relmap(has_one)]
        fruit: HasOne<fruit::Entity>,
    }
    let linkage = |fruit| relationships(&Plate { id: 1, fruit })["fruit"].get("data").cloned();
    assert_eq!(linkage(HasOne::Unloaded), None);
    assert_eq!(linkage(HasOne::Loaded(None)), Some(Value::Null));
    assert_eq!(linkage(HasOne::loaded(Some(fruit()))), Some(json!({"type": "fruits", "id": "2"})));
}
