//! Values as a JSON:API resource document.

use relmap_core::{Cardinality, Map, Method, Relation, Resource, Value};

use super::FilledForm;
use crate::{Error, ErrorKind, Representation};

pub(super) const MEDIA_TYPE: &str = "application/vnd.api+json";

/// `type` and `id` are the resource's unless they are among the values. A value is a relationship
/// if the resource, or a member of the list, has one of its name, or if it is a resource identifier.
pub(super) fn document(filled: &FilledForm, values: Value<'_>) -> Result<Value<'static>, Error> {
    let Value::Object(values) = values.into_owned() else { return Ok(Value::Null) };
    let models = models(&filled.owner);
    let (mut attributes, mut relationships) = (Map::new(), Map::new());
    for (name, value) in values.iter().filter(|(name, _)| !matches!(*name, "type" | "id")) {
        let known: Vec<&Relation<'_>> =
            models.iter().filter_map(|model| model.relation(name)).collect();
        let is_linkage = !value.as_list().is_empty() && value.as_list().iter().all(is_identifier);
        if known.is_empty() && !is_linkage {
            attributes.insert(name.to_owned(), value.clone());
        } else {
            let data = linkage(name, value, &known)?;
            relationships.insert(name.to_owned(), object([("data", data)]));
        }
    }

    let own_type = models.first().map(|model| model.type_name().to_string().into());
    let type_name = values.get("type").cloned().or(own_type).ok_or_else(|| {
        invalid("the list is empty, so the type of its members is not known: set `type`".into())
    })?;
    let mut data: Map<'static> = [("type", type_name)].into_iter().collect();
    let is_new = *filled.form().method() == Method::POST;
    let own_id = filled.owner.resource().id().filter(|_| !is_new);
    if let Some(id) = values.get("id").or(own_id) {
        data.insert("id", id.to_text().into_owned());
    }
    for (name, members) in [("attributes", attributes), ("relationships", relationships)] {
        if !members.is_empty() {
            data.insert(name, members);
        }
    }
    Ok(object([("data", data.into())]))
}

/// The resources that show what one of this type looks like.
fn models(owner: &Representation) -> Vec<&Resource<'static>> {
    match owner.list() {
        Some(list) => list.members().collect(),
        None => vec![owner.resource()],
    }
}

fn is_identifier(value: &Value<'_>) -> bool {
    let Value::Object(members) = value else { return false };
    members.iter().len() == 2 && members.get("type").is_some() && members.get("id").is_some()
}

fn linkage(
    name: &str,
    value: &Value<'static>,
    known: &[&Relation<'_>],
) -> Result<Value<'static>, Error> {
    let mut types = known.iter().flat_map(|relation| relation.targets()).map(Resource::type_name);
    let only_type = types.next().filter(|first| types.all(|other| other == *first));
    let identifier = |target: &Value<'static>| {
        let (type_name, id) = match (target, only_type) {
            (Value::Object(given), _) if is_identifier(target) => {
                (given.get("type").cloned().unwrap_or_default(), given.get("id").unwrap_or(target))
            }
            (Value::String(_) | Value::Number(_), Some(only)) => (only.to_string().into(), target),
            _ => {
                let advice = r#"give it as {"type": ..., "id": ...}"#;
                return Err(invalid(format!("the type of `{name}` is not known: {advice}")));
            }
        };
        Ok(object([("type", type_name), ("id", id.to_text().into_owned().into())]))
    };
    let given = value.as_list().iter().filter(|target| target.as_str() != Some(""));
    let mut identifiers = given.map(identifier).collect::<Result<Vec<_>, _>>()?;
    let is_to_many =
        |known: &&Relation<'_>| known.is_loaded() && known.cardinality() == Cardinality::Many;
    if matches!(value, Value::Array(_)) || known.iter().any(is_to_many) {
        return Ok(Value::Array(identifiers));
    }
    Ok(identifiers.pop().unwrap_or_default())
}

fn object<const N: usize>(members: [(&'static str, Value<'static>); N]) -> Value<'static> {
    Value::Object(members.into_iter().collect())
}

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::Invalid, message)
}
