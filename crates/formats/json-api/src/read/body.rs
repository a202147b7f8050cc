//! Request documents. Unlike responses, they are read strictly.

use relmap_core::format::{Body, Entry, Node};
use relmap_core::{Error, Method, Request, Value};

use crate::names;
use crate::pointers::{attribute_pointer, relationship_pointer};

pub(crate) fn read(root: Node<'_>, request: &Request) -> Result<Body, Error> {
    let data = root.member("data").ok_or_else(|| root.error("a request must have `data`"))?;
    let mut body = Body::new(Vec::new());
    (body.absent_field, body.absent_relation) = (attribute_pointer, relationship_pointer);
    body.unknown_target_status = 404;
    if let Some(name) = relationship_in_path(request.path(), data) {
        body.entries.push(linkage(name, data, "/data".into())?);
        return Ok(body);
    }
    if !data.is_object() {
        return Err(data.error("`data` must be one resource object"));
    }
    body.type_name = Some(Entry::new("type", string(data, "type")?, "/data/type"));
    if data.member("id").is_some() || [Method::PATCH, Method::PUT].contains(request.method()) {
        body.id = Some(Entry::new("id", string(data, "id")?, "/data/id"));
    }
    for (name, value) in fields(data, "attributes")? {
        body.entries.push(Entry::new(name, value.to_value(), attribute_pointer(name)));
    }
    for (name, relationship) in fields(data, "relationships")? {
        if data.get("attributes").and_then(|attributes| attributes.member(name)).is_some() {
            return Err(
                relationship.error(format!("`{name}` is both an attribute and a relationship"))
            );
        }
        let targets = relationship
            .member("data")
            .ok_or_else(|| relationship.error("a relationship must have `data`"))?;
        body.entries.push(linkage(name, targets, relationship_pointer(name))?);
    }
    Ok(body)
}

/// The name at the end of `/posts/1/relationships/author`, unless `data` is a resource of a type
/// that happens to be called `relationships`.
fn relationship_in_path<'p>(path: &'p str, data: Node<'_>) -> Option<&'p str> {
    let (_, name) = path
        .rsplit_once("/relationships/")
        .filter(|(owner, name)| !owner.is_empty() && !name.contains('/'))?;
    let has_fields = data.get("attributes").or(data.get("relationships")).is_some();
    (!has_fields && data.text("id") != Some(name)).then_some(name)
}

fn string(object: Node<'_>, key: &str) -> Result<Value<'static>, Error> {
    let member = object.member(key).ok_or_else(|| object.error(format!("`{key}` is missing")))?;
    member
        .if_str()
        .map(|_| member.to_value())
        .ok_or_else(|| member.error(format!("`{key}` must be a string")))
}

fn fields<'n>(data: Node<'n>, key: &str) -> Result<Vec<(&'n str, Node<'n>)>, Error> {
    let Some(object) = data.get(key) else { return Ok(Vec::new()) };
    if !object.is_object() {
        return Err(object.error(format!("`{key}` must be an object")));
    }
    let check = |(name, node): (&'n str, Node<'n>)| match names::field_fault(&name.into()) {
        Some(why) => Err(object.error(format!("the name `{name}` {why}"))),
        None => Ok((name, node)),
    };
    object.members().filter(|(name, _)| !name.starts_with('@')).map(check).collect()
}

fn linkage(name: &str, data: Node<'_>, pointer: String) -> Result<Entry, Error> {
    let (mut types, mut ids) = (Vec::new(), Vec::new());
    for identifier in data.all_items() {
        types.push(string(identifier, "type")?.to_text().into_owned());
        let id = string(identifier, "id")?;
        if id.as_str() == Some("") {
            return Err(identifier.error("`id` must not be empty"));
        }
        ids.push(id);
    }
    let mut entry =
        Entry::new(name, if data.is_array() { ids.into() } else { ids.pop().into() }, pointer);
    entry.target_types = Some(types);
    Ok(entry)
}
