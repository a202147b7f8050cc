//! Customers' names in URLs. A slug is stored, so a URL outlives a change of name.

use std::collections::HashSet;

use sea_orm::{ActiveModelTrait, DatabaseTransaction, DbErr, EntityTrait, QueryOrder, Set};

use crate::entities::{customer, customer_profile};

pub(super) async fn add_missing(db: &DatabaseTransaction) -> Result<(), DbErr> {
    let customers = customer::Entity::find()
        .find_also_related(customer_profile::Entity)
        .order_by_asc(customer::Column::Id)
        .all(db)
        .await?;
    let profiles = customers.iter().filter_map(|(_, profile)| profile.as_ref());
    let mut taken: HashSet<String> = profiles.map(|profile| profile.slug.clone()).collect();

    for (customer, _) in customers.iter().filter(|(_, profile)| profile.is_none()) {
        let mut slug = slugify(&customer.name());
        while !taken.insert(slug.clone()) {
            slug = format!("{slug}-{}", customer.id);
        }
        customer_profile::ActiveModel { customer_id: Set(customer.id), slug: Set(slug) }
            .insert(db)
            .await?;
    }
    Ok(())
}

/// Letters of any script stay. relmap percent-encodes them in links.
fn slugify(name: &str) -> String {
    let name = name.to_lowercase();
    let words: Vec<_> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "customer".to_owned() } else { words.join("-") }
}
