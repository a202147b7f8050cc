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
    (list.is_array() && embeds.next().is_none() && !is_linked && !has_id(root))
        .then_some((key, list))
}

pub(super) fn is_riding_problem(name: &str, embed: Node<'_>) -> bool {
    name == "error"
        && embed.get("title").and_then(Node::if_str).is_some()
        && embed.get("status").or(embed.get("_embedded")).is_none()
}

/// An attribute that the URL ends with is an id by another name, unless it may be a page's number.
fn has_id(root: Node<'_>) -> bool {
    if root.get("id").is_some() {
        return true;
    }
    let Some(links) = root.get("_links") else { return false };
    let is_paged = ["first", "prev", "next", "last"].iter().any(|rel| links.get(rel).is_some());
    let url = links.items_of("self").find_map(|link| link.get("href")?.if_str());
    let Some(path) = url.and_then(|url| url.split(['?', '#']).next()) else { return false };
    let last = path.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    let is_last = |node: Node<'_>| !node.is_object() && !node.is_array() && node.to_text() == last;
    let is_about_paging = |name: &str| name.to_ascii_lowercase().contains("page");
    !is_paged
        && last.bytes().any(|byte| byte.is_ascii_digit())
        && root.members().any(|(name, value)| is_last(value) && !is_about_paging(name))
}
