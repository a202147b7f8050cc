//! Telling a resource from a collection, in formats that mark neither.

use crate::read::Node;

/// Whether `object` has an `id`, or an attribute that its URL ends with and that is no page's number.
/// Its links are under `links_key`, by rel.
pub fn has_own_id(object: Node<'_>, links_key: &str) -> bool {
    if object.get("id").is_some() {
        return true;
    }
    let Some(links) = object.get(links_key) else { return false };
    let is_paged = ["first", "prev", "next", "last"].iter().any(|rel| links.get(rel).is_some());
    let url = links.items_of("self").find_map(|link| link.get("href")?.if_str());
    let Some(path) = url.and_then(|url| url.split(['?', '#']).next()) else { return false };
    let last = path.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    let is_last = |node: Node<'_>| !node.is_object() && !node.is_array() && node.to_text() == last;
    let is_about_paging = |name: &str| name.to_ascii_lowercase().contains("page");
    !is_paged
        && last.bytes().any(|byte| byte.is_ascii_digit())
        && object.members().any(|(name, value)| is_last(value) && !is_about_paging(name))
}
