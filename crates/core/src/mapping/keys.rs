//! Relations that are only foreign keys, once the rest of their resource is known.

use super::ResourceBuilder;
use crate::model::{Association, Attribute, Cardinality, Description, Linkage, Relation, Resource};
use crate::value::Value;

/// Shows the key as the attribute `key` where the relation would otherwise vanish: no URL can be
/// made from it, and the format does not write ids.
pub fn keep_key(
    builder: &mut ResourceBuilder<'_, '_>,
    relation: &str,
    key: &str,
    target: &Description,
) {
    let context = builder.context;
    if target.href_around_id().is_some() || context.writes_linkage() || builder.linkage_of.is_some()
    {
        return;
    }
    let (name, key) = (context.relation_name(relation), context.attribute_name(key));
    let resource = &mut *builder.resource;
    let Some(relation) =
        resource.relation(&name).filter(|relation| relation.linkage == Linkage::Identified)
    else {
        return;
    };
    let is_linked =
        target.address().links_ids() && relation.targets().all(|target| target.href().is_some());
    if is_linked || relation.href().is_some() || resource.attribute(&key).is_some() {
        return;
    }
    let mut ids: Vec<Value<'static>> =
        relation.targets().filter_map(Resource::id).map(|id| id.clone().into_owned()).collect();
    let value = match relation.cardinality() {
        Cardinality::One => ids.pop().unwrap_or_default(),
        Cardinality::Many => Value::Array(ids),
    };
    if name == key {
        resource.relations.retain(|relation| relation.name != name);
    }
    resource.attributes.push(Attribute::new(key, value));
}

/// Of a key and the loaded relation of the same name, keeps the one that knows more.
pub fn prefer_loaded(builder: &mut ResourceBuilder<'_, '_>, description: &Description) {
    let context = builder.context;
    let relations = &mut builder.resource.relations;
    let is_key = |relation: &Relation<'_>| {
        let is_named = |known: &Association| context.relation_name(known.name()) == relation.name;
        description.associations().any(|known| known.key.is_some() && is_named(known))
    };
    let mut later = 1;
    while let Some(second) = relations.get(later) {
        let earlier = relations[..later].iter().position(|first| first.name == second.name);
        let Some(earlier) = earlier.filter(|_| is_key(second)) else {
            later += 1;
            continue;
        };
        if knowledge(second) >= knowledge(&relations[earlier]) {
            relations.swap(earlier, later);
        }
        let mut places = 0..;
        relations.retain(|_| places.next() != Some(later));
    }
}

fn knowledge(relation: &Relation<'_>) -> (bool, bool, bool) {
    (relation.is_embedded(), relation.is_loaded(), relation.hrefs().next().is_some())
}
