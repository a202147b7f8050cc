//! The members of a `links` object as links.

use relmap_core::format::Node;
use relmap_core::format::plain::apply;
use relmap_core::{Href, Link, Rel};

#[inline]
pub(super) fn read(owner: Node<'_>) -> impl Iterator<Item = Link> {
    owner.members_of("links").filter_map(|(rel, node)| read_one(rel, node))
}

#[inline]
pub(super) fn read_one(rel: &str, node: Node<'_>) -> Option<Link> {
    let rel = if rel == "self" { Rel::SELF } else { rel.into() };
    if !node.is_object() {
        return Some(Link::new(rel, node.as_href()?));
    }
    if node.member("href").is_some_and(Node::is_null) {
        return None;
    }
    let mut link = Link::new(rel, node.required_href("href")?);
    link = apply(link, node.text("title"), Link::with_title);
    link = apply(link, node.text("type"), Link::with_media_type);
    link = apply(link, node.items_of("hreflang").find_map(Node::as_str), Link::with_hreflang);
    for (key, member) in node.members() {
        if !["href", "title", "type", "hreflang"].contains(&key) {
            link = link.with_extension(key, member.to_value());
        }
    }
    Some(link)
}

/// Whether the writer spells `href` as `node` does.
#[inline]
pub(super) fn is_written_so(node: Node<'_>, href: &Href) -> bool {
    !href.is_template() && node.if_str() == Some(href.as_str())
}
