//! Telling a collection from a resource, which HAL does not mark.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, Curies};

/// The key and the list of the members. A collection has no id, and embeds one array that it does not
/// link to.
pub(super) fn members<'n>(root: Node<'n>, curies: Curies<'_>) -> Option<(&'n str, Node<'n>)> {
    let mut embeds = root
        .members_of("_embedded")
        .filter(|(key, embed)| !is_riding_problem(curies.rel(key).local_name(), *embed));
    let (key, list) = embeds.next().filter(|(key, list)| plain::is_short(key, *list))?;
    let is_linked = root.get("_links").and_then(|links| links.get(key)).is_some();
    (list.is_array() && embeds.next().is_none() && !is_linked && !plain::has_own_id(root, "_links"))
        .then_some((key, list))
}

pub(super) fn is_riding_problem(name: &str, embed: Node<'_>) -> bool {
    name == "error"
        && embed.get("title").and_then(Node::if_str).is_some()
        && embed.get("status").or(embed.get("_embedded")).is_none()
}
