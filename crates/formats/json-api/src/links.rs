//! The members of a `links` object, and back.

use relmap_core::Link;
use relmap_core::format::plain::apply;
use relmap_core::format::{JsonWriter, Node};

/// A URL, or a link object if there is more to say.
#[inline]
pub(crate) fn write(json: &mut JsonWriter<'_>, link: &Link) {
    if link.is_bare() {
        return json.href(link.href());
    }
    json.object(|json| {
        json.key("href").href(link.href());
        json.member("title", link.title());
        json.member("type", link.media_type());
        json.member("hreflang", link.hreflang());
    });
}

/// Parts `links` into the first URL for each of the `rels` that may be a member here, and the rest.
pub(crate) fn split<'l>(
    links: impl Iterator<Item = &'l Link>,
    rels: &[&str],
) -> (Vec<&'l Link>, Vec<&'l Link>) {
    let (mut named, mut others): (Vec<&Link>, Vec<&Link>) = (Vec::new(), Vec::new());
    for link in links {
        let is_named = rels.contains(&link.rel().as_str())
            && !link.href().is_template()
            && named.iter().all(|known| known.rel() != link.rel());
        if is_named { named.push(link) } else { others.push(link) }
    }
    (named, others)
}

pub(crate) fn write_named(json: &mut JsonWriter<'_>, links: &[&Link]) {
    json.optional_object("links", |json| {
        links.iter().for_each(|link| write(json.key(link.rel().as_str()), link))
    });
}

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
