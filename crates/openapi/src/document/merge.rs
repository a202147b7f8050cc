//! Adding our document to another's.

use std::collections::HashSet;

use relmap::{Error, Map, Value};

use super::json::Json;

pub(super) fn merge(other: Json, own: &Value<'_>) -> Result<Json, Error> {
    let is_current = |document: &Map<'_>| {
        document.get("openapi").and_then(Value::as_str).is_some_and(|it| it.starts_with("3.1"))
    };
    let mut merged = match other {
        Value::Object(document) if is_current(&document) => document,
        _ => return Err(Error::new("the other document must be one of OpenAPI 3.1")),
    };
    for (key, value) in members(own) {
        match (key, merged.get_mut(key)) {
            (_, None) => {
                merged.insert(key.to_owned(), value.clone().into_owned());
            }
            // Below each are two levels of names: path and method, or kind and name.
            ("paths" | "components", Some(theirs)) => add(theirs, value, 2, key)?,
            (_, Some(_)) => {}
        }
    }
    check_ids(merged.get("paths"))?;
    Ok(merged.into())
}

fn members<'v>(value: &'v Value<'v>) -> impl Iterator<Item = (&'v str, &'v Value<'v>)> {
    let map = if let Value::Object(map) = value { Some(map) } else { None };
    map.into_iter().flat_map(Map::iter)
}

fn add(theirs: &mut Json, own: &Value<'_>, levels: usize, place: &str) -> Result<(), Error> {
    match theirs {
        Value::Object(theirs) if levels > 0 => members(own).try_for_each(|(key, value)| {
            let Some(existing) = theirs.get_mut(key) else {
                theirs.insert(key.to_owned(), value.clone().into_owned());
                return Ok(());
            };
            add(existing, value, levels - 1, &format!("{place} {key}"))
        }),
        same if *same == own.clone().into_owned() => Ok(()),
        _ => Err(Error::new(format!(
            "both documents have `{place}`, and differ on it; rename or remove one"
        ))),
    }
}

fn check_ids(paths: Option<&Json>) -> Result<(), Error> {
    let operations = paths.into_iter().flat_map(members).flat_map(|(_, item)| members(item));
    let ids = operations
        .flat_map(|(_, operation)| members(operation))
        .filter(|(key, _)| *key == "operationId");
    let mut seen = HashSet::new();
    match ids.filter_map(|(_, id)| id.as_str()).find(|id| !seen.insert(*id)) {
        Some(id) => Err(Error::new(format!("both documents have an operation with the id `{id}`"))),
        None => Ok(()),
    }
}
