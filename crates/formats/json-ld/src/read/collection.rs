//! `hydra:Collection`.

use relmap_core::format::{Node, ReadContext};
use relmap_core::{Document, Error, Extent, Map, Resource, Value};

use super::node::{self, Keep, Reading};
use super::scope::Scope;
use super::{controls, values};
use crate::vocabulary::PAGING;

/// The key and value of the members, if `root` is a collection. A bare `member` is an ordinary
/// property of anything else.
pub(super) fn members<'n>(root: Node<'n>, scope: &Scope<'_, 'n>) -> Option<(&'n str, Node<'n>)> {
    let (key, members) = scope.find(root, "member")?;
    let is_collection = scope.hydra(key).is_some()
        || scope.classes(root).any(|class| class.ends_with("Collection"));
    is_collection.then_some((key, members))
}

pub(super) fn read<'n>(
    root: Node<'n>,
    (members_key, list): (&'n str, Node<'n>),
    scope: &Scope<'_, 'n>,
    context: &ReadContext<'_>,
) -> Result<Document<'static>, Error> {
    let view = scope.find(root, "view").filter(|(_, view)| view.is_object());
    let total = scope.find(root, "totalItems");
    let url = view.and_then(|(_, view)| controls::url(view, scope)).or(controls::url(root, scope));
    let mut reading = Reading::begin(root, url, scope, 0, context)?;
    reading.draft.type_name = None;
    reading.draft.links = controls::paging_links(view.map_or(root, |(_, view)| view), scope);
    reading.draft.extent = total.map(|(key, _)| Extent::new(None, root.integer(key)));
    let mut spelling = Map::new();
    for (key, member) in root.members().filter(|(key, _)| *key != members_key) {
        spelling.insert(key.to_owned(), member.to_value());
        let is_read = [view, total].iter().flatten().any(|(known, _)| *known == key)
            || view.is_none() && is_paging(key, scope) && controls::url(member, scope).is_some();
        if !is_read {
            reading.member(key, member)?;
        }
    }
    spelling.insert(members_key.to_owned(), Value::Null);
    let Reading { mut draft, mut kept, .. } = reading;
    kept.spelled(&[], Some(spelling.into()));
    draft.keep_envelope(kept);
    draft.finish_collection(read_members(list, scope, context)?, "items")
}

fn is_paging<'n>(key: &'n str, scope: &Scope<'_, 'n>) -> bool {
    let name = scope.likely_hydra(key).map(|name| name.strip_suffix("Page").unwrap_or(name));
    PAGING.iter().any(|(_, known)| name == Some(known))
}

fn read_members<'n>(
    list: Node<'n>,
    scope: &Scope<'_, 'n>,
    context: &ReadContext<'_>,
) -> Result<Vec<Resource<'static>>, Error> {
    let items = values::unwrapped(list);
    if items.is_array() != list.is_array() {
        list.warn("read as a plain array");
    }
    context.expect_resources(items.items().count())?;
    let mut members = Vec::new();
    for item in items.items() {
        if item.is_object() || item.if_str().is_some() {
            members.push(node::read(item, "items", scope, 0, context, Keep::Whole)?);
        } else {
            item.warn("dropped, because a member is a node or its URL");
        }
    }
    Ok(members)
}
