//! Request bodies: one node, whose terms are the fields.

use relmap_core::Error;
use relmap_core::format::{Body, Entry, Node, pointer_step};

use super::scope::Scope;
use super::{controls, values};
use crate::vocabulary::{FORMS, PROBLEM};

const COMPACT_ONLY: &str =
    "expected one node in the compact shape, with fields' names for its keys";

pub(super) fn read(root: Node<'_>) -> Result<Body, Error> {
    let scope = Scope::of_root(root);
    let mut entries = Vec::new();
    for (key, member) in root.members() {
        if is_field(key, member, &scope)? {
            entries.push(Entry::new(key, values::read(key, member, &scope), pointer_step(key)));
        }
    }
    Ok(Body::new(entries))
}

/// A client may send back what it got, controls and all. Data under a key that no field can have is
/// refused, since a PATCH would pass without it.
fn is_field<'n>(key: &'n str, member: Node<'n>, scope: &Scope<'_, 'n>) -> Result<bool, Error> {
    match scope.meaning(key) {
        "@context" | "@id" | "@type" | FORMS | PROBLEM => return Ok(false),
        keyword if keyword.starts_with('@') => return Err(member.error(COMPACT_ONLY)),
        _ if !controls::is_rel(key) => return Ok(true),
        _ => {}
    }
    let is_links =
        member.has_only_objects() && member.items().all(|item| controls::is_link(item, scope));
    if is_links || scope.hydra(key).is_some() {
        return Ok(false);
    }
    let is_iri = key
        .split_once(':')
        .is_some_and(|(prefix, name)| name.starts_with("//") || scope.namespace(prefix).is_some());
    if is_iri { Err(member.error(COMPACT_ONLY)) } else { Ok(true) }
}
