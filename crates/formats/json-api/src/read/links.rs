//! The members of a `links` object as links.

use relmap_core::Link;
use relmap_core::format::Node;
use relmap_core::format::plain::apply;

pub(crate) fn read(owner: Node<'_>) -> impl Iterator<Item = Link> {
    owner.members_of("links").filter_map(|(rel, node)| {
        if !node.is_object() {
            return Some(Link::new(rel, node.as_href()?));
        }
        node.warn_unknown(&["href", "title", "type", "hreflang"]);
        let link = apply(
            Link::new(rel, node.required_href("href")?),
            node.text("title"),
            Link::with_title,
        );
        let link = apply(link, node.text("type"), Link::with_media_type);
        Some(apply(
            link,
            node.items_of("hreflang").next().and_then(Node::as_str),
            Link::with_hreflang,
        ))
    })
}
