//! Joining the `relationships` members that one resource was written with on different paths.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};
use relmap_core::format::{Node, ReadContext};
use relmap_core::{Error, Limits, Map, Value};

#[derive(Default)]
struct Relationship {
    links: Option<Value<'static>>,
    data: Option<Value<'static>>,
    meta: Option<Value<'static>>,
    identifiers: HashSet<[Option<String>; 2]>,
}

impl Relationship {
    fn add(&mut self, node: Node<'_>) {
        if self.links.is_none() {
            self.links = node.get("links").map(Node::to_value);
        }
        if self.meta.is_none() {
            self.meta = node.get("meta").map(Node::to_value);
        }
        if let Some(data) = node.member("data") {
            self.add_data(data.to_value());
        }
    }

    /// Lists are united, so that everything included on either path keeps its linkage.
    fn add_data(&mut self, data: Value<'static>) {
        let mut new = Vec::new();
        for identifier in data.as_list() {
            if self.identifiers.insert(type_and_id(identifier)) {
                new.push(identifier.clone());
            }
        }
        match &mut self.data {
            Some(Value::Array(known)) => known.extend(new),
            None | Some(Value::Null) => self.data = Some(data),
            Some(_) => {}
        }
    }

    fn into_object(self) -> Map<'static> {
        let mut object = Map::new();
        if let Some(links) = self.links {
            object.insert("links", links);
        }
        if let Some(data) = self.data {
            object.insert("data", data);
        }
        if let Some(meta) = self.meta {
            object.insert("meta", meta);
        }
        object
    }
}

/// An identifier's `meta` is no part of what it identifies.
fn type_and_id(identifier: &Value<'_>) -> [Option<String>; 2] {
    ["type", "id"].map(|key| match identifier {
        Value::Object(members) => members.get(key).map(|value| value.to_text().into_owned()),
        _ => None,
    })
}

/// Each input is `,"relationships":{...}` or empty, and so is the output.
pub(crate) fn write(
    own: &[u8],
    variants: &IndexSet<Vec<u8>>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut merged = IndexMap::new();
    add_member(&mut merged, own)?;
    for variant in variants {
        add_member(&mut merged, variant)?;
    }
    let members = merged.into_iter().map(|(name, relationship)| (name, relationship.into_object()));
    let relationships = Value::Object(members.collect());
    out.extend_from_slice(br#","relationships":"#);
    out.extend_from_slice(relationships.to_text().as_bytes());
    Ok(())
}

fn add_member(merged: &mut IndexMap<String, Relationship>, member: &[u8]) -> Result<(), Error> {
    let member = String::from_utf8_lossy(member);
    let object = format!("{{{}}}", member.trim_start_matches(','));
    ReadContext::new(&Limits::new()).json(&object, |root| {
        for (name, node) in root.members_of("relationships") {
            merged.entry(name.to_owned()).or_default().add(node);
        }
        Ok(())
    })
}
