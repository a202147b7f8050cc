//! `meta`: the application's members, and those in which we write what the format has no place for.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, Draft};
use relmap_core::{Attribute, Meta};

use super::errors;
use crate::names;

/// Whose `meta` it is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Object,
    /// A document about one resource object.
    Document,
    /// Any other document. Its `meta` is all that it has for attributes, so it is both.
    Head,
}

/// Returns whether it has any member but those that the writer gives the application's `meta`.
#[inline]
pub(super) fn read(draft: &mut Draft, node: Node<'_>, owner: Owner) -> bool {
    let mut is_unusual = false;
    for (name, member) in node.members_of("meta") {
        is_unusual |= names::meta_fault(&name.into()).is_some();
        match name {
            "links" if is_list_with(member, &["rel", "href"]) => {
                draft.links.extend(member.items().filter_map(plain::read_link));
            }
            "forms" if is_list_with(member, &["name", "action"]) => {
                for item in member.items() {
                    if let Some(form) = plain::read_form(item) {
                        draft.form(form, item);
                    }
                }
            }
            "errors" if is_list_with(member, &["title"]) => {
                draft.problem = Some(errors::read(member));
            }
            "members" if owner == Owner::Head && anonymous_members(node).next().is_some() => {}
            _ if owner == Owner::Object => draft.meta(Meta::Resource, name, member.to_value()),
            _ => {
                draft.meta(Meta::Document, name, member.to_value());
                if owner == Owner::Head {
                    draft.attribute(Attribute::new(name, member.to_value()), member);
                }
            }
        }
    }
    is_unusual
}

/// A collection's members that have neither id nor URL.
pub(super) fn anonymous_members<'n>(root: Node<'n>) -> impl Iterator<Item = Node<'n>> {
    let is_collection = root.get("data").is_some_and(Node::is_array);
    let list = root.get("meta").and_then(|meta| meta.get("members"));
    list.filter(|list| is_collection && is_list_with(*list, &[])).into_iter().flat_map(Node::items)
}

/// Whether it is a list of objects that all have these members.
fn is_list_with(list: Node<'_>, keys: &[&str]) -> bool {
    list.is_array()
        && list.count() > 0
        && list.has_only_objects()
        && list.items().all(|item| keys.iter().all(|key| item.get(key).is_some()))
}
